# Trueup in production. Put SECRET_KEY, TRUEUP_URL, POSTGRES_PASSWORD and EMAIL_URL in .env, and a
# proxy that ends TLS in front of port 8000. docs/deploying.md has the rest.

x-trueup: &trueup
  # `web` builds it. An image of this name in a registry would be someone else's.
  image: trueup
  pull_policy: never
  restart: unless-stopped
  init: true
  logging: { driver: local } # Unlike the default, it rotates.
  env_file: .env
  environment:
    SECRET_KEY: ${SECRET_KEY:?Put 50 random characters in SECRET_KEY}
    TRUEUP_URL: ${TRUEUP_URL:?Put the https address in TRUEUP_URL}
    EMAIL_URL: ${EMAIL_URL:?Put the mail server in EMAIL_URL}
    DATABASE_URL: postgres://trueup:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}@postgres/trueup
    REDIS_URL: redis://redis/0
  volumes:
    - data:/data
    - backups:/backups

# The web server migrates the database, so the others wait until it is healthy.
x-after-web: &after-web
  depends_on:
    web: { condition: service_healthy }

x-every-minute: &every-minute
  interval: 60s
  timeout: 30s
  start_period: 120s

services:
  web:
    <<: *trueup
    build: .
    pull_policy: build
    command: [trueup, serve, web, "--bind=0.0.0.0:8000"]
    ports:
      - "127.0.0.1:8000:8000"
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      timeout: 5s
      start_period: 300s

  worker:
    <<: [*trueup, *after-web]
    command: [trueup, serve, worker]
    cpu_shares: 128 # The web server has 1024, and so comes first when the machine is busy.
    healthcheck:
      <<: *every-minute
      test: [CMD, trueup, check_jobs, quick]

  slow-worker:
    <<: [*trueup, *after-web]
    command: [trueup, serve, slow-worker, --processes=1]
    cpu_shares: 128
    healthcheck:
      <<: *every-minute
      test: [CMD, trueup, check_jobs, slow]

  scheduler:
    <<: [*trueup, *after-web]
    command: [trueup, serve, scheduler]
    healthcheck:
      <<: *every-minute
      test: [CMD, trueup, check_jobs, sweep]

  postgres:
    image: postgres:17
    shm_size: 256mb # Parallel queries outgrow the default.
    restart: unless-stopped
    environment:
      POSTGRES_USER: trueup
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=trueup]
      interval: 5s

  # It keeps nothing that matters: a job is a row in the database first.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  backups:
  data:
  postgres:
