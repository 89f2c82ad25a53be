# One pool that serves, and any number that work, on one PostgreSQL. This file has not been run: see docs/pool.md.
x-pool: &pool
  build: .
  init: true
  restart: unless-stopped
  # Longer than the pool's --drain.
  stop_grace_period: 45s
  depends_on:
    database:
      condition: service_healthy
  environment:
    DATABASE_URL: postgres://elsewise:${POSTGRES_PASSWORD:?Set it to a secret}@database/elsewise
    ELSEWISE_ADMIN_TOKEN: ${ELSEWISE_ADMIN_TOKEN:?Set it to a secret}

services:
  api:
    <<: *pool
    command: ["--workers", "0"]
    ports: ["127.0.0.1:8788:8788"]

  worker:
    <<: *pool
    command: ["--workers", "1"]

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: elsewise
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it to a secret}
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "elsewise"]
      interval: 2s
      retries: 30
    volumes: ["database:/var/lib/postgresql/data"]

volumes:
  database:
