# Put POSTGRES_PASSWORD and any settings in a file .env beside this one. See docs/running.md.
name: guidelife

x-checks: &checks
  interval: 60s
  timeout: 20s
  start_period: 90s

x-guidelife: &guidelife
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file:
    - path: .env
      required: false
  environment:
    DATABASE_URL: postgres://guidelife@postgres/guidelife
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    CELERY_BROKER_URL: redis://redis:6379/0
    GUIDELIFE_LOG_FORMAT: ${GUIDELIFE_LOG_FORMAT:-json}
  volumes:
    - data:/data # Holds the secret key, which the first process to start makes.
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  web:
    <<: *guidelife
    command: [guidelife, serve, --web-only, --host, 0.0.0.0, --port, "${WEB_PORT:-8000}"]
    ports:
      - "${WEB_HOST:-127.0.0.1}:${WEB_PORT:-8000}:${WEB_PORT:-8000}"
    healthcheck:
      <<: *checks
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:${WEB_PORT:-8000}/healthz')"]

  worker:
    <<: *guidelife
    command: [guidelife, worker, --only, readings, --concurrency, "2"]
    healthcheck:
      <<: *checks
      test: [CMD, guidelife, health, --queue, readings]

  slow-worker:
    <<: *guidelife
    command: [guidelife, worker, --only, slow, --concurrency, "3"]
    healthcheck:
      <<: *checks
      test: [CMD, guidelife, health, --queue, slow]

  beat:
    <<: *guidelife
    command: [guidelife, beat]
    healthcheck:
      <<: *checks
      test: [CMD, guidelife, health, --queue, readings]

  connectors:
    <<: *guidelife
    command: [guidelife, connectors]
    healthcheck:
      <<: *checks
      test: [CMD, guidelife, health]

  postgres:
    image: postgres:17
    user: postgres
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: guidelife
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # By TCP: while it sets itself up, PostgreSQL answers on its socket only.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, guidelife]
      interval: 5s
      retries: 24

  redis:
    image: redis:7
    user: redis
    restart: unless-stopped
    command: [redis-server, --save, "", --appendonly, "no"] # What is due is in the database.
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 12

volumes:
  data:
  postgres:
