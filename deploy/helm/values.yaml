nameOverride: ""
fullnameOverride: ""

image:
  # Build it from the repository's Dockerfile and push it to your own registry.
  repository: survival
  # The chart's appVersion by default.
  tag: ""
  pullPolicy: IfNotPresent
imagePullSecrets: []

# A Secret that you create. Each key becomes an environment variable of every pod. It needs SURVIVAL_POSTGRES and SURVIVAL_API_KEYS, and
# may hold any other setting, such as SURVIVAL_RABBITMQ, SURVIVAL_KAFKACLIENT__SASL_PASSWORD or SURVIVAL_WEBHOOKS__CMMS__SECRET.
existingSecret: survival

kafka:
  bootstrapServers: kafka:9092
  # librdkafka properties that are not secret, such as `security.protocol: sasl_ssl`.
  client: {}

redis:
  # Leave it empty to give SURVIVAL_REDIS, with its password, in the Secret.
  address: redis:6379

# The fleet file's text: `--set-file fleet=fleet.yaml`. The web pods store it as they start.
fleet: ""

# Other settings that are not secret, such as `Topics:Alerts: plant.alerts`.
settings: {}

# For every pod, for example to mount a certificate authority or to name an OpenTelemetry collector.
extraEnv: []
extraVolumes: []
extraVolumeMounts: []
podAnnotations: {}
podLabels: {}

# Each role, and the refit, also takes nodeSelector, tolerations, affinity and priorityClassName.
roles:
  ingest:
    replicas: 2
    resources:
      requests: { cpu: 250m, memory: 256Mi }
      limits: { memory: 1Gi }
  aggregator:
    replicas: 2
    resources:
      requests: { cpu: 250m, memory: 512Mi }
      limits: { memory: 2Gi }
  scorer:
    replicas: 2
    resources:
      requests: { cpu: 250m, memory: 512Mi }
      limits: { memory: 2Gi }
  alerts:
    replicas: 2
    resources:
      requests: { cpu: 50m, memory: 192Mi }
      limits: { memory: 512Mi }
  web:
    replicas: 2
    resources:
      requests: { cpu: 100m, memory: 256Mi }
      limits: { memory: 2Gi }

refit:
  enabled: true
  schedule: "0 2 * * *"
  timeZone: Etc/UTC
  activeDeadlineSeconds: 21600
  resources:
    requests: { cpu: "2", memory: 2Gi }
    limits: { memory: 4Gi }

# A worker finishes its batch and saves its checkpoint on SIGTERM.
terminationGracePeriodSeconds: 45

podDisruptionBudget:
  enabled: true
  maxUnavailable: 1

serviceAccount:
  create: true
  name: ""
  annotations: {}

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 1654
  runAsGroup: 1654
  fsGroup: 1654
  seccompProfile: { type: RuntimeDefault }

securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }

service:
  type: ClusterIP
  port: 80
  annotations: {}

ingress:
  enabled: false
  className: ""
  host: survival.example.com
  # The Secret with the host's certificate.
  tlsSecret: ""
  annotations: {}

# These two need the Prometheus Operator.
serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}
  # The key of existingSecret that holds one API key of scope `read`, by itself.
  apiKeySecretKey: METRICS_API_KEY

prometheusRule:
  enabled: false
  labels: {}
  lagRecords: 100000
  rejectedShare: 0.05
  outboxSeconds: 900
  modelAgeDays: 7

# Scales the ingest, aggregator and scorer roles on their consumer lag, from their `replicas` upwards. It needs KEDA.
keda:
  enabled: false
  maxReplicas: 12
  lagThreshold: 20000
  # The name of your TriggerAuthentication, for brokers with TLS or SASL.
  authentication: ""
  # What each role consumes. Change it here if you rename topics or groups.
  consumers:
    ingest: { group: survival.ingest, topics: [vehicle.telemetry, machine.telemetry] }
    aggregator: { group: survival.aggregator, topics: [survival.readings] }
    scorer: { group: survival.scorer, topics: [survival.snapshots] }
