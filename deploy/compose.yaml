# A hub with Mosquitto. Put MQTT_PASSWORD and HTTP_PASSWORD in deploy/.env, then: docker compose up -d
name: earshot

services:
  mosquitto:
    image: eclipse-mosquitto:2
    restart: unless-stopped
    ports: ["1883:1883"]
    environment:
      MQTT_PASSWORD: ${MQTT_PASSWORD:?Set MQTT_PASSWORD in deploy/.env}
    volumes:
      - passwords:/etc/mosquitto
      - ./mosquitto/earshot.conf:/etc/mosquitto/earshot.conf:ro
      - ./mosquitto/earshot.acl:/etc/mosquitto/earshot.acl:ro
    command:
      - sh
      - -ec
      - |
        cd /etc/mosquitto
        touch earshot.passwords && chmod 600 earshot.passwords
        mosquitto_passwd -b earshot.passwords hub "$$MQTT_PASSWORD"
        chown mosquitto:mosquitto earshot.passwords
        exec mosquitto -c earshot.conf

  hub:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    restart: unless-stopped
    depends_on: [mosquitto]
    init: true
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    tmpfs: [/tmp]
    ports: ["12101:12101"]
    volumes: ["data:/data"]
    environment:
      EARSHOT_MQTT_BROKER: mqtt://mosquitto
      EARSHOT_MQTT_USERNAME: hub
      EARSHOT_MQTT_PASSWORD: ${MQTT_PASSWORD}
      EARSHOT_HTTP_BIND: 0.0.0.0
      EARSHOT_HTTP_PASSWORD: ${HTTP_PASSWORD:?Set HTTP_PASSWORD in deploy/.env}
      EARSHOT_HOME_ASSISTANT_URL: ${HOME_ASSISTANT_URL:-}
      EARSHOT_HOME_ASSISTANT_TOKEN: ${HOME_ASSISTANT_TOKEN:-}
      # Announcements do not leave Docker's network.
      EARSHOT_MDNS_ENABLED: "false"
    # Not /health, which also fails for a deaf room. Restarting the hub would not mend that.
    healthcheck:
      test: [CMD, node, -e, "fetch('http://127.0.0.1:12101/health/live').then(({ ok }) => process.exit(ok ? 0 : 1))"]
      start_period: 60s

volumes:
  data:
  passwords:
