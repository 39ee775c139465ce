{{- if .Values.keda.enabled }}
{{- range $role, $consumer := .Values.keda.consumers }}
{{- /* Never none: a worker also closes periods and ages lives when no record comes. */}}
{{- $fewest := max 1 (get $.Values.roles $role).replicas }}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: {{- include "survival.metadata" (list $ $role) | nindent 2 }}
spec:
  scaleTargetRef:
    name: {{ include "survival.fullname" $ }}-{{ $role }}
  minReplicaCount: {{ $fewest }}
  maxReplicaCount: {{ max $fewest $.Values.keda.maxReplicas }}
  triggers:
    {{- range $consumer.topics }}
    - type: kafka
      metadata:
        bootstrapServers: {{ quote $.Values.kafka.bootstrapServers }}
        consumerGroup: {{ quote $consumer.group }}
        topic: {{ quote . }}
        lagThreshold: {{ int $.Values.keda.lagThreshold | quote }}
        offsetResetPolicy: earliest
      {{- with $.Values.keda.authentication }}
      authenticationRef:
        name: {{ quote . }}
      {{- end }}
    {{- end }}
{{- end }}
{{- end }}
