# In this folder: `docker compose run --rm logrobot init`, then `docker compose up -d`. See docs/install.md.
services:
  logrobot:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    image: logrobot:local
    restart: unless-stopped
    init: true
    volumes:
      - home:/data
    ports:
      - "127.0.0.1:8080:8080"  # for a reverse proxy on this machine; needs host = "0.0.0.0" under [web]
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    logging:
      driver: local  # which rotates

volumes:
  home:
    name: logrobot-home
