{{- range $role, $own := .Values.roles }}
{{- $pod := dict "root" $ "role" $role "own" $own "fleet" (ternary $.Values.fleet "" (eq $role "web")) }}
---
apiVersion: apps/v1
kind: Deployment
metadata: {{- include "survival.metadata" (list $ $role) | nindent 2 }}
spec:
  {{- if not (and $.Values.keda.enabled (hasKey $.Values.keda.consumers $role)) }}
  replicas: {{ $own.replicas }}
  {{- end }}
  selector:
    matchLabels: {{- include "survival.roleSelector" (list $ $role) | nindent 6 }}
  strategy:
    type: RollingUpdate
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  template:
    metadata: {{- include "survival.podMetadata" $pod | nindent 6 }}
    spec:
      {{- include "survival.pod" $pod | nindent 6 }}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {{- include "survival.roleSelector" (list $ $role) | nindent 14 }}
      containers:
        - name: {{ $role }}
          args: [serve, --roles, {{ $role }}, --urls, "http://0.0.0.0:8080"{{ if $pod.fleet }}, --fleet, /etc/survival/fleet.yaml{{ end }}]
          {{- include "survival.container" $pod | nindent 10 }}
          ports:
            - { name: http, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          {{- if eq $role "web" }}
          # Requests keep coming for a moment after a pod is told to stop.
          lifecycle:
            preStop:
              exec: { command: [sleep, "5"] }
          {{- end }}
{{- end }}
