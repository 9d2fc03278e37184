# A trial deployment with a simulated grid: docker compose -f deploy/compose.yaml up --build
# Nothing here is authenticated, so every port is published on loopback only.
name: gridloop

x-gridloop: &gridloop
  image: gridloop:0.1.0
  pull_policy: never
  restart: on-failure
  environment:
    GRIDLOOP_BOOTSTRAP_SERVER: kafka:29092
    GRIDLOOP_REGISTRY: http://registry:8081
  depends_on:
    registry:
      condition: service_healthy

services:
  kafka:
    image: apache/kafka:4.0.0
    ports: ["127.0.0.1:9092:9092"]
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_LISTENERS: INSIDE://:29092,OUTSIDE://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:29092,OUTSIDE://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:29092", --list]
      interval: 10s
      retries: 12

  registry:
    image: confluentinc/cp-schema-registry:7.9.0
    ports: ["127.0.0.1:8081:8081"]
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:29092
    depends_on:
      kafka:
        condition: service_healthy
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/8081"]
      interval: 5s
      retries: 24

  controller:
    <<: *gridloop
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    command: [controller, --closed-loop]

  standby:
    <<: *gridloop
    command: [controller, --closed-loop]

  console:
    <<: *gridloop
    command: [console]
    ports: ["127.0.0.1:8470:8470"]

  plant:
    <<: *gridloop
    restart: unless-stopped
    command: [simulate, /opt/gridloop/examples/live.yaml, --paced]

  prometheus:
    image: prom/prometheus:v2.53.0
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./prometheus:/etc/prometheus:ro"]

  grafana:
    image: grafana/grafana:11.1.0
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/gridloop.yaml:ro
      - ./grafana/provider.yaml:/etc/grafana/provisioning/dashboards/gridloop.yaml:ro
      - ./grafana/dashboard.json:/var/lib/grafana/dashboards/gridloop.json:ro
