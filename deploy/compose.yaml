# Two workers, a broker and a database on one machine.
# Put BROKER_PASSWORD, STORE_PASSWORD and HTTP_TOKEN in deploy/.env, then: docker compose up --build
name: nearpass

services:
  worker:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    deploy:
      replicas: 2
    environment:
      NEARPASS_BROKER_URL: amqp://nearpass@broker/%2f
      NEARPASS_BROKER_PASSWORD: ${BROKER_PASSWORD:?}
      NEARPASS_STORE_URL: postgres://nearpass@database/nearpass
      NEARPASS_STORE_PASSWORD: ${STORE_PASSWORD:?}
      NEARPASS_HTTP_LISTEN: 0.0.0.0:9464
      NEARPASS_HTTP_TOKEN: ${HTTP_TOKEN:?}
    ports: ["127.0.0.1:9464-9465:9464"]
    depends_on: [broker, database]
    restart: unless-stopped
    stop_grace_period: 30s
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  broker:
    image: rabbitmq:3.13
    # RabbitMQ files its data under the host's name.
    hostname: broker
    environment:
      RABBITMQ_DEFAULT_USER: nearpass
      RABBITMQ_DEFAULT_PASS: ${BROKER_PASSWORD:?}
    ports: ["127.0.0.1:5672:5672"]
    volumes: ["broker:/var/lib/rabbitmq"]
    restart: unless-stopped

  database:
    image: postgres:15
    environment:
      POSTGRES_USER: nearpass
      POSTGRES_PASSWORD: ${STORE_PASSWORD:?}
    volumes: ["database:/var/lib/postgresql/data"]
    restart: unless-stopped

volumes:
  broker:
  database:
