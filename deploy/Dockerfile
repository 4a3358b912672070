# From the root of a clone: docker build -f deploy/Dockerfile -t earshot .
FROM node:22-slim AS build
WORKDIR /opt/earshot
COPY . .
RUN node scripts/set-up.js && npm prune --omit=dev --ignore-scripts --no-audit && rm -rf node_modules/@earshot

FROM node:22-slim
# Piper's voices get their phonemes from this program.
RUN apt-get update && apt-get install -y --no-install-recommends espeak-ng && rm -rf /var/lib/apt/lists/*
WORKDIR /opt/earshot
COPY --from=build /opt/earshot/node_modules node_modules
COPY --from=build /opt/earshot/dist dist
COPY package.json README.md LICENSE ./
COPY assets assets
COPY bin bin
COPY docs docs
COPY profiles profiles
RUN ln -s /opt/earshot/bin/earshot.js /usr/local/bin/earshot && install -d -o node -g node /data
ENV XDG_CONFIG_HOME=/data/config XDG_STATE_HOME=/data/state XDG_CACHE_HOME=/data/cache
USER node
VOLUME /data
EXPOSE 12101
ENTRYPOINT ["earshot"]
CMD ["hub"]
