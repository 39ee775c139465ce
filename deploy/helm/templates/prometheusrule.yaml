{{- if .Values.prometheusRule.enabled }}
{{- $limits := .Values.prometheusRule }}
{{- $job := printf "namespace=%q, job=\"%s-metrics\"" .Release.Namespace (include "survival.fullname" .) }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "survival.metadata" (list . "rules") | nindent 2 }}
    {{- with $limits.labels }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
spec:
  groups:
    - name: survival
      rules:
        {{- range $role, $own := .Values.roles }}
        {{- if $own.replicas }}
        - alert: SurvivalRoleDown
          expr: absent(up{ {{- $job }}, app_kubernetes_io_component="{{ $role }}"} == 1)
          for: 5m
          labels: { severity: critical, role: {{ $role }} }
          annotations:
            summary: No {{ $role }} pod answers.
        {{- end }}
        {{- end }}
        - alert: SurvivalFallingBehind
          expr: sum by (app_kubernetes_io_component) (survival_consumer_lag{ {{- $job }}}) > {{ int $limits.lagRecords }}
          for: 15m
          labels: { severity: warning }
          annotations:
            summary: {{ `"The {{ $labels.app_kubernetes_io_component }} role is {{ $value | humanize }} records behind, so alerts come late."` }}
        - alert: SurvivalRecordsLost
          expr: sum(increase(survival_records_lost_total{ {{- $job }}}[1h])) > 0
          labels: { severity: critical }
          annotations:
            summary: Kafka dropped records before they were read. Send them again, and lengthen the retention.
        - alert: SurvivalRecordsRejected
          expr: >-
            sum(rate(survival_records_total{ {{- $job }}, outcome="rejected"}[15m]))
            / sum(rate(survival_records_total{ {{- $job }}}[15m])) > {{ $limits.rejectedShare }}
          for: 15m
          labels: { severity: warning }
          annotations:
            summary: {{ "\"{{ $value | humanizePercentage }} of records are being rejected. `survival rejected` gives the reasons.\"" }}
        - alert: SurvivalAlertsUndelivered
          expr: max by (sink) (survival_outbox_oldest_seconds{ {{- $job }}}) > {{ int $limits.outboxSeconds }}
          labels: { severity: critical }
          annotations:
            summary: {{ `"An alert has waited {{ $value | humanizeDuration }} for {{ $labels.sink }}."` }}
        - alert: SurvivalModelStale
          expr: max by (component) (survival_model_age_seconds{ {{- $job }}}) > {{ int $limits.modelAgeDays }} * 86400
          labels: { severity: warning }
          annotations:
            summary: {{ "\"The model of {{ $labels.component }} is {{ $value | humanizeDuration }} old. See the refit job and `survival models`.\"" }}
{{- end }}
