# eegflow on one machine, with a container for each service. docs/deployment.md says how to start it.
# Kafka and the registry have no authentication here, so every port is on loopback.

x-environment: &environment
  EEGFLOW_BOOTSTRAP: kafka:29092
  EEGFLOW_REGISTRY: http://registry:8081
  EEGFLOW_BIND: 0.0.0.0
  EEGFLOW_PORT: "8080"
  EEGFLOW_PARTITIONS: "4"
  EEGFLOW_SCRATCH: /tmp
  EEGFLOW_RESULTS: /results

x-service: &service
  image: eegflow:0.1.0
  build: .
  environment: *environment
  volumes: [/tmp]
  depends_on: [kafka, registry] # only the order: a service waits for both by itself
  restart: unless-stopped
  stop_grace_period: 45s
  mem_limit: 1g # the heap takes up to three quarters
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  healthcheck:
    test: [CMD, curl, -fsS, "http://127.0.0.1:8080/health/ready"]
    interval: 10s
    timeout: 5s
    start_period: 3m

services:
  kafka:
    image: apache/kafka:4.2.0
    restart: unless-stopped
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:29093
      KAFKA_LISTENERS: INTERNAL://:29092,CONTROLLER://:29093,HOST://:9092
      KAFKA_ADVERTISED_LISTENERS: INTERNAL://kafka:29092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT,HOST:PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      # No second broker holds a copy, so what this one has goes to disk within a second.
      KAFKA_LOG_FLUSH_INTERVAL_MS: "1000"
      KAFKA_LOG_FLUSH_SCHEDULER_INTERVAL_MS: "1000"
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "kafka:29092"]
      interval: 20s
      timeout: 20s
      start_period: 2m

  registry:
    image: confluentinc/cp-schema-registry:8.2.0
    restart: unless-stopped
    ports: ["127.0.0.1:8081:8081"]
    depends_on:
      kafka: {condition: service_healthy}
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:29092
    healthcheck:
      # Not every version of the image has curl.
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/8081"]
      interval: 10s
      start_period: 2m

  ingestion: {<<: *service, command: [service, ingestion], mem_limit: 2g}
  referencing: {<<: *service, command: [service, referencing]}
  filtering: {<<: *service, command: [service, filtering]}
  cleaning: {<<: *service, command: [service, cleaning], mem_limit: 8g}
  windowing: {<<: *service, command: [service, windowing]}
  spectrogram: {<<: *service, command: [service, spectrogram], mem_limit: 2g}

  export:
    <<: *service
    command: [service, export]
    mem_limit: 2g
    volumes: [/tmp, "results:/results"]

  gateway:
    <<: *service
    command: [service, gateway]
    ports: ["127.0.0.1:8080:8080"]
    volumes: [/tmp, "results:/results:ro"]
    secrets: [tokens]
    environment:
      <<: *environment
      EEGFLOW_TOKENS_FILE: /run/secrets/tokens

volumes:
  kafka:
  results:

secrets:
  tokens:
    file: ${EEGFLOW_TOKENS_FILE:-./secrets/tokens}
