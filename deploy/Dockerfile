# From the project's root: docker build -f deploy/Dockerfile -t gridloop:0.1.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip package

# KLU is a native library built for glibc, so Alpine will not do.
FROM eclipse-temurin:17-jre
COPY --from=build /src/cli/target/gridloop/gridloop /opt/gridloop
ENV PATH=/opt/gridloop/bin:$PATH \
    GRIDLOOP_HOST=0.0.0.0 \
    GRIDLOOP_JAVA_OPTS=-XX:MaxRAMPercentage=50
USER 10001:10001
WORKDIR /tmp
EXPOSE 8470 9464
ENTRYPOINT ["gridloop"]
CMD ["controller"]
