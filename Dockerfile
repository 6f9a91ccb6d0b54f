ARG BASE=python:3.11.13-slim-bookworm

FROM ${BASE} AS base
# Kernels for the plainest processor of the architecture run on any other without recompiling.
ENV PATH=/opt/epiecon/bin:$PATH \
    NUMBA_CACHE_DIR=/opt/epiecon/kernels \
    NUMBA_CPU_NAME=generic \
    EPIECON_CACHE_DIR=/var/cache/epiecon

FROM base AS build
WORKDIR /src/epiecon
COPY requirements-redis.txt ./
RUN python -m venv /opt/epiecon \
    && /opt/epiecon/bin/pip install --no-cache-dir -r requirements-redis.txt dumb-init==1.2.5.post1
COPY . .
RUN pip install --no-cache-dir --no-deps . \
    && epiecon compile \
    && chmod -R a+rX,go-w /opt/epiecon

FROM base
RUN useradd --uid 10001 --user-group --no-log-init --home-dir /var/cache/epiecon epiecon \
    && install -d -m 700 -o epiecon -g epiecon /var/cache/epiecon
COPY --from=build /opt/epiecon /opt/epiecon
USER 10001:10001
VOLUME /var/cache/epiecon
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=10s --start-period=60s \
    CMD ["python", "-c", "import http.client as http; c = http.HTTPConnection('127.0.0.1', 8050); c.request('GET', '/healthz'); assert c.getresponse().status == 200"]
ENTRYPOINT ["dumb-init", "--single-child", "--", "epiecon"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8050"]
