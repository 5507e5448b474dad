# The full image has the compiler that SQLite needs when no prebuilt binary can be had.
FROM node:24-bookworm AS build
WORKDIR /opt/seisan
COPY package.json package-lock.json ./
# `prepare` would build, and the sources are not here yet.
RUN npm pkg delete scripts.prepare && npm ci
COPY . .
RUN npm run build && npm prune --omit=dev

FROM node:24-bookworm-slim
ENV NODE_ENV=production
WORKDIR /opt/seisan
COPY --from=build /opt/seisan/package.json ./
COPY --from=build /opt/seisan/node_modules node_modules
COPY --from=build /opt/seisan/dist dist
RUN chmod +x dist/apps/cli/src/main.js \
  && ln -s /opt/seisan/dist/apps/cli/src/main.js /usr/local/bin/seisan \
  && install -d -o node -g node -m 700 /data
USER node
VOLUME /data
EXPOSE 3000
HEALTHCHECK --interval=5s --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:3000/health/ready').then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["seisan"]
CMD ["serve", "--data", "/data", "--host", "0.0.0.0"]
