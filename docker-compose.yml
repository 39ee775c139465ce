# A whole cluster on one machine, fed by simulated haul trucks: `docker compose up --build`, then open http://127.0.0.1:8080.
# The passwords and the API key are for trying it out, and every port is published on loopback only.

x-survival: &survival
  image: survival:local
  build: .
  read_only: true
  tmpfs: [/tmp]
  environment:
    SURVIVAL_KAFKA: kafka:19092
    SURVIVAL_REDIS: redis:6379
    SURVIVAL_POSTGRES: Host=postgres;Username=survival;Password=survival;Database=survival
    SURVIVAL_RABBITMQ: amqp://survival:survival@rabbitmq:5672/
    SURVIVAL_API_KEYS: admin:${SURVIVAL_ADMIN_KEY:-local-trial-key-not-a-secret}

x-worker: &worker
  <<: *survival
  restart: unless-stopped
  stop_grace_period: 45s
  depends_on:
    kafka: { condition: service_healthy }
    redis: { condition: service_healthy }
    postgres: { condition: service_healthy }

services:
  ingest:
    <<: *worker
    command: [serve, --roles, ingest, --urls, "http://0.0.0.0:8080"]
  aggregator:
    <<: *worker
    command: [serve, --roles, aggregator, --urls, "http://0.0.0.0:8080"]
  scorer:
    <<: *worker
    command: [serve, --roles, scorer, --urls, "http://0.0.0.0:8080"]
  alerts:
    <<: *worker
    command: [serve, --roles, alerts, --urls, "http://0.0.0.0:8080"]
  web:
    <<: *worker
    command: [serve, --roles, web, --urls, "http://0.0.0.0:8080"]
    ports: ["127.0.0.1:8080:8080"]

  # These three run once, in turn: they write the trucks' history, load it through the topics, and fit the first models.
  history:
    <<: *survival
    command: [simulate, --out, /data, --assets, "40"]
    volumes: ["history:/data"]
  import:
    <<: *survival
    command: [import, --fleet, /data/fleet.yaml, --telemetry, /data/telemetry.csv, --maintenance, /data/maintenance.csv, --assets, /data/assets.csv]
    volumes: ["history:/data:ro"]
    depends_on:
      history: { condition: service_completed_successfully }
      ingest: { condition: service_started }
      aggregator: { condition: service_started }
      scorer: { condition: service_started }
  refit:
    <<: *survival
    command: [refit]
    depends_on:
      import: { condition: service_completed_successfully }

  simulator:
    <<: *survival
    command: [simulate, --kafka, "kafka:19092", --live, --assets, "40"]
    restart: unless-stopped
    depends_on:
      refit: { condition: service_completed_successfully }

  kafka:
    image: apache/kafka:4.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: CONTAINERS
      KAFKA_LISTENERS: CONTAINERS://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: CONTAINERS://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: CONTAINERS:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_NUM_PARTITIONS: 6
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "kafka:19092"]
      interval: 10s
      timeout: 20s
      retries: 12
  redis:
    image: redis:7.2-alpine
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction]
    volumes: ["redis:/data"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 12
  postgres:
    image: postgres:17-alpine
    restart: unless-stopped
    volumes: ["postgres:/var/lib/postgresql/data"]
    environment:
      POSTGRES_USER: survival
      POSTGRES_PASSWORD: survival
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, survival]
      interval: 5s
      retries: 12
  rabbitmq:
    image: rabbitmq:4-management-alpine
    # RabbitMQ files its data under the host's name.
    hostname: rabbitmq
    restart: unless-stopped
    ports: ["127.0.0.1:5672:5672", "127.0.0.1:15672:15672"]
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    environment:
      RABBITMQ_DEFAULT_USER: survival
      RABBITMQ_DEFAULT_PASS: survival

volumes:
  history:
  kafka:
  redis:
  postgres:
  rabbitmq:
