# A cluster with mutual TLS on a private network; docs/deploy.md has the commands.
name: arenasim

x-member: &member
  image: arenasim:0.12.0
  pull_policy: never
  user: ${ARENASIM_USER:?set ARENASIM_USER to the uid:gid that owns ./certs}
  init: true

services:
  seed:
    <<: *member
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    restart: unless-stopped
    environment:
      ARENASIM_HOST: seed
      ARENASIM_TLS: /tls
      ARENASIM_METRICS_PORT: 9551
      ARENASIM_METRICS_HOST: 0.0.0.0
      ARENASIM_LANES: ${ARENASIM_LANES:-1}
    volumes:
      - ./certs/node:/tls:ro

  worker:
    <<: *member
    depends_on: [seed]
    restart: unless-stopped
    environment:
      ARENASIM_JOIN: seed:2551
      ARENASIM_TLS: /tls
      ARENASIM_METRICS_PORT: 9551
      ARENASIM_METRICS_HOST: 0.0.0.0
      ARENASIM_LANES: ${ARENASIM_LANES:-1}
    volumes:
      - ./certs/node:/tls:ro

  # Only for `docker compose run`: nodes must be able to connect back to a launcher.
  launcher:
    <<: *member
    profiles: [launcher]
    working_dir: /data
    volumes:
      - ./certs/launcher:/tls:ro
      - ./data:/data
