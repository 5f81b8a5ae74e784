FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/guidelife \
    && /opt/guidelife/bin/pip install --no-cache-dir --constraint /source/constraints.txt "/source[mqtt,opcua]"

FROM python:3.11-slim
COPY --from=build /opt/guidelife /opt/guidelife
RUN useradd --uid 10001 --user-group --no-create-home --home-dir /data guidelife \
    && install --directory --owner guidelife --group guidelife --mode 700 /data
ENV PATH=/opt/guidelife/bin:$PATH GUIDELIFE_DATA_DIR=/data
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=60s --timeout=20s --start-period=60s CMD ["guidelife", "health", "--queue", "readings"]
CMD ["guidelife", "serve", "--host", "0.0.0.0"]
