{{- if .Values.refit.enabled }}
{{- $pod := dict "root" . "role" "refit" "own" .Values.refit "fleet" "" }}
apiVersion: batch/v1
kind: CronJob
metadata: {{- include "survival.metadata" (list . "refit") | nindent 2 }}
spec:
  schedule: {{ .Values.refit.schedule | quote }}
  timeZone: {{ .Values.refit.timeZone | quote }}
  concurrencyPolicy: Forbid
  startingDeadlineSeconds: 3600
  jobTemplate:
    spec:
      backoffLimit: 1
      activeDeadlineSeconds: {{ int .Values.refit.activeDeadlineSeconds }}
      template:
        metadata: {{- include "survival.podMetadata" $pod | nindent 10 }}
        spec:
          restartPolicy: Never
          {{- include "survival.pod" $pod | nindent 10 }}
          containers:
            - name: refit
              args: [refit]
              {{- include "survival.container" $pod | nindent 14 }}
{{- end }}
