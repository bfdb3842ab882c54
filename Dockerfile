FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2 mvn -B -ntp -pl cli -am -DskipTests package

FROM eclipse-temurin:17-jre
# curl is for health checks. A new volume on /results takes that folder's owner.
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && groupadd --gid 10001 eegflow \
    && useradd --uid 10001 --gid 10001 --no-create-home --shell /usr/sbin/nologin eegflow \
    && install -d -o eegflow -g eegflow /results
COPY --from=build /source/cli/target/eegflow /opt/eegflow
ENV PATH=/opt/eegflow/bin:$PATH
# A number, so that Kubernetes can tell that it is not root.
USER 10001:10001
WORKDIR /results
ENTRYPOINT ["/opt/eegflow/bin/eegflow"]
CMD ["--help"]
