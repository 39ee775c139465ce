{{- if .Values.fleet }}
apiVersion: v1
kind: ConfigMap
metadata: {{- include "survival.metadata" (list . "fleet") | nindent 2 }}
data:
  fleet.yaml: {{ toJson .Values.fleet }}
{{- end }}
