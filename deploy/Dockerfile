# From the root of the repository: docker build -f deploy/Dockerfile -t nearpass:0.1.0 .
FROM rust:1.95-bookworm AS build
WORKDIR /src
COPY . .
RUN cargo build --release --locked

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates \
    && rm -rf /var/lib/apt/lists/* \
    && install -d -o 10001 -g 10001 /var/lib/nearpass
COPY --from=build /src/target/release/nearpass /usr/local/bin/nearpass
USER 10001:10001
WORKDIR /var/lib/nearpass
EXPOSE 9464
ENTRYPOINT ["nearpass"]
CMD ["run"]
