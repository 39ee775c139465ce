# Values that turn on every optional part of the chart.
fleet: |
  components:
    engine:
      costs: { planned: 1, failure: 5 }
kafka:
  client: { socket.keepalive.enable: true, message.max.bytes: 2000000 }
settings:
  Topics:Alerts: plant.alerts
imagePullSecrets: [{ name: registry }]
extraEnv: [{ name: TZ, value: UTC }]
extraVolumes: [{ name: authority, secret: { secretName: kafka-ca } }]
extraVolumeMounts: [{ name: authority, mountPath: /etc/kafka, readOnly: true }]
podAnnotations: { example.com/team: reliability }
podLabels: { site: north }
roles:
  scorer:
    nodeSelector: { kubernetes.io/arch: amd64 }
    tolerations: [{ key: batch, operator: Exists }]
    priorityClassName: high
service:
  annotations: { example.com/internal: "true" }
serviceAccount:
  annotations: { example.com/identity: survival }
ingress: { enabled: true, className: nginx, tlsSecret: survival-tls, annotations: { example.com/body-size: 32m } }
serviceMonitor: { enabled: true, labels: { release: prometheus } }
prometheusRule: { enabled: true, labels: { release: prometheus }, lagRecords: 2000000 }
keda: { enabled: true, authentication: kafka-login, lagThreshold: 1000000 }
