# The pool. This file has not been built: see docs/pool.md.
FROM node:24-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm ci --no-audit --no-fund && npm pack --ignore-scripts --pack-destination /tmp

# A GPU also needs the package webgpu, libvulkan1, and the host's driver.
WORKDIR /pool
RUN npm install --no-audit --no-fund /tmp/elsewise-*.tgz $(node -p ' \
      Object.entries(require("/source/package.json").peerDependencies) \
        .filter(([name]) => name !== "webgpu").map((peer) => peer.join("@")).join(" ")') \
    && mkdir .elsewise

FROM node:24-bookworm-slim
COPY --from=build --chown=node /pool /pool
WORKDIR /pool
USER node
VOLUME /pool/.elsewise
EXPOSE 8788
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:8788/health').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["node", "node_modules/.bin/elsewise", "pool", "--host", "0.0.0.0"]
