# From the project's root: docker build -f deploy/Dockerfile -t arenasim:0.12.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip package \
    && mkdir /opt/arenasim \
    && tar -xzf deploy/target/arenasim-*.tar.gz -C /opt/arenasim --strip-components=1

FROM eclipse-temurin:17-jre
COPY --from=build /opt/arenasim /opt/arenasim
# The first use makes the class-data archive. /work is open to any user, since Compose runs the
# image as the owner of the certificates.
RUN /opt/arenasim/bin/arenasim --version \
    && chmod -R a+rX /opt/arenasim \
    && install -d -m 1777 /work
ENV PATH=/opt/arenasim/bin:$PATH ARENASIM_WORK_DIR=/work XDG_CACHE_HOME=/tmp
USER 10001:10001
WORKDIR /work
EXPOSE 2551 9551
ENTRYPOINT ["arenasim"]
CMD ["node", "--config", "/opt/arenasim/deploy/node.conf"]
