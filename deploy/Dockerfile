# From the top of the repository: docker build -f deploy/Dockerfile -t logrobot .
FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml requirements.lock README.md LICENSE ./
COPY bot bot
COPY config config
COPY parsers parsers
COPY scoring scoring
# The lock gives the versions; the development tools that it also lists are not installed.
RUN grep -o '^[a-z0-9][^\\]*' requirements.lock > constraints.txt \
    && python -m venv /opt/logrobot \
    && /opt/logrobot/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
# bsdtar opens reports sent as RAR and 7z.
RUN apt-get update \
    && apt-get install -y --no-install-recommends libarchive-tools \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --home-dir /data logrobot \
    && install -d -o logrobot -g logrobot -m 0700 /data
COPY --from=build /opt/logrobot /opt/logrobot
ENV PATH=/opt/logrobot/bin:$PATH LOGROBOT_HOME=/data
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=1m --timeout=30s --start-period=2m CMD ["logrobot", "status"]
ENTRYPOINT ["logrobot"]
CMD ["run"]
