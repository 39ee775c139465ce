{{- if .Values.serviceMonitor.enabled }}
# Lists every role's pods for Prometheus, the unready ones too.
apiVersion: v1
kind: Service
metadata: {{- include "survival.metadata" (list . "metrics") | nindent 2 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {{- include "survival.selector" . | nindent 4 }}
  ports:
    - { name: http, port: 8080, targetPort: http }
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "survival.metadata" (list . "metrics") | nindent 2 }}
    {{- with .Values.serviceMonitor.labels }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
spec:
  selector:
    matchLabels: {{- include "survival.roleSelector" (list . "metrics") | nindent 6 }}
  podTargetLabels: [app.kubernetes.io/component]
  endpoints:
    - port: http
      path: /metrics
      interval: {{ .Values.serviceMonitor.interval }}
      {{- with .Values.serviceMonitor.apiKeySecretKey }}
      authorization:
        credentials: { name: {{ quote $.Values.existingSecret }}, key: {{ quote . }} }
      {{- end }}
{{- end }}
