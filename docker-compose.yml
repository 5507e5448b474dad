# A trial on one host: the database has no TLS and no passwords, and every port is on loopback.
#
#   docker compose up --build --wait                                   one database node
#   docker compose --profile cluster up --build --wait cluster-query   three
#
# docs/operations.md says what production needs besides.
name: seisan

x-database: &database
  image: ${EVENTSTORE_IMAGE:-docker.eventstore.com/eventstore/eventstoredb-ee:24.10.4}
  restart: unless-stopped
  healthcheck:
    test: ['CMD', 'curl', '--fail', '--silent', 'http://localhost:2113/health/live']
    interval: 5s
    retries: 24

x-database-settings: &database-settings
  EVENTSTORE_INSECURE: 'true'
  EVENTSTORE_RUN_PROJECTIONS: None
  # The stream browser in the server's own console needs it.
  EVENTSTORE_ENABLE_ATOM_PUB_OVER_HTTP: 'true'

x-cluster-settings: &cluster-settings
  <<: *database-settings
  EVENTSTORE_CLUSTER_SIZE: '3'
  EVENTSTORE_DISCOVER_VIA_DNS: 'false'
  EVENTSTORE_NODE_IP: 0.0.0.0
  EVENTSTORE_REPLICATION_IP: 0.0.0.0

x-seisan: &seisan
  build: .
  restart: unless-stopped
  stop_grace_period: 60s

x-writer: &writer
  <<: *seisan
  ports: ['127.0.0.1:3000:3000']
  # The first start makes the ledger, and leaves its two operators' tokens in a file rather than in the log.
  entrypoint: ['sh', '-c']
  command:
    - |
      umask 077
      [ -s /data/operator.json ] || seisan init --data /data --operator first --operator second $${SIMULATED:+--simulated "$$SIMULATED"} > /data/operator.json
      exec seisan serve --data /data --host 0.0.0.0

x-query: &query
  <<: *seisan
  ports: ['127.0.0.1:3001:3000']
  command: ['serve', '--data', '/data', '--host', '0.0.0.0', '--role', 'query']

services:
  eventstore:
    <<: *database
    environment: *database-settings
    ports: ['127.0.0.1:2113:2113']
    volumes: ['eventstore:/var/lib/eventstore']

  writer:
    <<: *writer
    environment:
      SEISAN_EVENTSTORE: esdb://eventstore:2113?tls=false
      SIMULATED: ${SIMULATED:-}
    volumes: ['writer:/data']
    depends_on:
      eventstore: { condition: service_healthy }

  query:
    <<: *query
    environment:
      SEISAN_EVENTSTORE: esdb://eventstore:2113?tls=false
    volumes: ['query:/data']
    depends_on:
      writer: { condition: service_healthy }

  eventstore-1:
    <<: *database
    profiles: [cluster]
    environment:
      <<: *cluster-settings
      EVENTSTORE_NODE_HOST_ADVERTISE_AS: eventstore-1
      EVENTSTORE_REPLICATION_HOST_ADVERTISE_AS: eventstore-1
      EVENTSTORE_GOSSIP_SEED: eventstore-2:2113,eventstore-3:2113
    volumes: ['eventstore-1:/var/lib/eventstore']

  eventstore-2:
    <<: *database
    profiles: [cluster]
    environment:
      <<: *cluster-settings
      EVENTSTORE_NODE_HOST_ADVERTISE_AS: eventstore-2
      EVENTSTORE_REPLICATION_HOST_ADVERTISE_AS: eventstore-2
      EVENTSTORE_GOSSIP_SEED: eventstore-1:2113,eventstore-3:2113
    volumes: ['eventstore-2:/var/lib/eventstore']

  eventstore-3:
    <<: *database
    profiles: [cluster]
    environment:
      <<: *cluster-settings
      EVENTSTORE_NODE_HOST_ADVERTISE_AS: eventstore-3
      EVENTSTORE_REPLICATION_HOST_ADVERTISE_AS: eventstore-3
      EVENTSTORE_GOSSIP_SEED: eventstore-1:2113,eventstore-2:2113
    volumes: ['eventstore-3:/var/lib/eventstore']

  cluster-writer:
    <<: *writer
    profiles: [cluster]
    environment:
      SEISAN_EVENTSTORE: esdb://eventstore-1:2113,eventstore-2:2113,eventstore-3:2113?tls=false
      SIMULATED: ${SIMULATED:-}
    volumes: ['cluster-writer:/data']
    depends_on:
      eventstore-1: { condition: service_healthy }
      eventstore-2: { condition: service_healthy }
      eventstore-3: { condition: service_healthy }

  cluster-query:
    <<: *query
    profiles: [cluster]
    environment:
      SEISAN_EVENTSTORE: esdb://eventstore-1:2113,eventstore-2:2113,eventstore-3:2113?tls=false&nodePreference=follower
    volumes: ['cluster-query:/data']
    depends_on:
      cluster-writer: { condition: service_healthy }

volumes:
  eventstore:
  writer:
  query:
  eventstore-1:
  eventstore-2:
  eventstore-3:
  cluster-writer:
  cluster-query:
