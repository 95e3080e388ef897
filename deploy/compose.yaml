# hen secrets deploy/secrets
# HEN_TOKEN=$(cat deploy/secrets/token) docker compose -f deploy/compose.yaml up --build
name: hen

x-node: &node
  image: hencluster:0.3.0
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  restart: unless-stopped
  stop_grace_period: 30s

services:
  coordinator:
    <<: *node
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    command: [serve]
    environment:
      HEN_URLS: http://0.0.0.0:8080
      HEN_CLUSTER: coordinator:4053
      HEN_THREADS: "0"
      HEN_TLS: /etc/hen/tls
      HEN_TOKEN: ${HEN_TOKEN:?Set HEN_TOKEN to the content of deploy/secrets/token.}
    volumes:
      - ./secrets/tls:/etc/hen/tls:ro
      - jobs:/data
    ports: ["127.0.0.1:8080:8080"]

  worker:
    <<: *node
    pull_policy: never
    command: [worker]
    environment:
      HEN_JOIN: coordinator:4053
      HEN_THREADS: "2"
      HEN_TLS: /etc/hen/tls
    volumes:
      - ./secrets/tls:/etc/hen/tls:ro
    depends_on: [coordinator]
    deploy:
      replicas: 2

  prometheus:
    image: prom/prometheus:v2.53.0
    profiles: [monitoring]
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ./secrets/token:/etc/hen/token:ro

  grafana:
    image: grafana/grafana:11.2.0
    profiles: [monitoring]
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/hen.yaml:ro
      - ./grafana/provider.yaml:/etc/grafana/provisioning/dashboards/hen.yaml:ro
      - ./grafana/dashboard.json:/etc/hen/dashboards/hen.json:ro
    ports: ["127.0.0.1:3000:3000"]

volumes:
  jobs:
