# docs/docker.md explains how to run this.

x-service: &service
  restart: unless-stopped
  logging:
    # Unlike the default driver, it rotates.
    driver: local

services:
  proxy:
    <<: *service
    image: caddy:2-alpine
    environment:
      DOMAIN: ${DOMAIN:?Set DOMAIN in .env}
      UPSTREAM: server:3000
    # IPv4 only: Docker would relay IPv6 clients from an address of its own, and they would share its limits.
    ports:
      - 0.0.0.0:80:80
      - 0.0.0.0:443:443
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    networks: [front]
    healthcheck:
      test: [CMD, nc, -z, 127.0.0.1, '443']
      interval: 10s

  server:
    <<: *service
    build:
      context: ..
      dockerfile: docker/Dockerfile
    env_file: .env
    environment:
      HOST: 0.0.0.0
      PORT: '3000'
      DATA_DIR: /app/data
      PUBLIC_URL: https://${DOMAIN:?Set DOMAIN in .env}
      # Safe only while this service publishes no port, so that the one hop is always the proxy.
      TRUST_PROXY: '1'
      APP_SECRET: ${APP_SECRET:?Set APP_SECRET in .env}
      DATABASE_URL: postgres://uclcssa:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/uclcssa
      REDIS_URL: redis://redis:6379
    volumes:
      - files:/app/data
      - ./backups:/backups
    networks: [front, back]
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    init: true
    stop_grace_period: 30s
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']

  postgres:
    <<: *service
    # Another major version cannot open this one's files: move by backup and restore.
    image: postgres:18-bookworm
    environment:
      POSTGRES_USER: uclcssa
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale=C.UTF-8
    volumes:
      - database:/var/lib/postgresql
    networks: [back]
    shm_size: 256mb
    healthcheck:
      # By TCP, since the socket already answers while the database is being created.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=uclcssa]
      interval: 5s
      start_period: 60s

  redis:
    <<: *service
    image: redis:8-alpine
    # It holds only throttle counts, which need not outlive it.
    command: [redis-server, --save, '']
    networks: [back]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

networks:
  front:
  back:
    internal: true

volumes:
  certificates:
  database:
  files:
