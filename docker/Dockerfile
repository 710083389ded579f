# From the project's root: docker build -f docker/Dockerfile -t uclcssa-api .
# test/package runs these lines outside Docker, so a RUN line may name only relative paths.

FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY . .
# The package's prepare script builds the server and the console.
RUN npm ci

FROM node:24-bookworm-slim AS dependencies
WORKDIR /app
COPY package.json package-lock.json ./
COPY scripts scripts
RUN npm ci --omit=dev

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=dependencies /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json LICENSE ./
# The code stays root's, so the server can write only its data.
RUN mkdir bin data \
  && chown node:node data \
  && chmod +x dist/src/main.js \
  && ln -s ../dist/src/main.js bin/uclcssa-api
ENV PATH=/app/bin:$PATH NODE_ENV=production HOST=0.0.0.0 PORT=3000 DATA_DIR=/app/data
USER node
VOLUME /app/data
EXPOSE 3000
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/health/ready`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["uclcssa-api"]
CMD ["serve"]
