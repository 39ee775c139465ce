{{- if .Values.podDisruptionBudget.enabled }}
{{- range $role, $_ := .Values.roles }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {{- include "survival.metadata" (list $ $role) | nindent 2 }}
spec:
  maxUnavailable: {{ $.Values.podDisruptionBudget.maxUnavailable }}
  # Every pod is unready while the storage is down, and that must not block a node's drain.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {{- include "survival.roleSelector" (list $ $role) | nindent 6 }}
{{- end }}
{{- end }}
