<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.gridloop</groupId>
    <artifactId>gridloop</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>scada</artifactId>
  <description>The plant's dialects: tags, qualities, times, exports and gateway messages.</description>

  <dependencies>
    <dependency>
      <groupId>io.gridloop</groupId>
      <artifactId>job</artifactId>
    </dependency>
    <dependency>
      <groupId>io.gridloop</groupId>
      <artifactId>schemas</artifactId>
    </dependency>
    <dependency>
      <groupId>io.gridloop</groupId>
      <artifactId>grid-model</artifactId>
    </dependency>
    <dependency>
      <groupId>io.gridloop</groupId>
      <artifactId>grid-model</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>blue.strategic.parquet</groupId>
      <artifactId>parquet-floor</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.poi</groupId>
      <artifactId>poi-ooxml</artifactId>
    </dependency>
    <dependency>
      <groupId>org.xerial.snappy</groupId>
      <artifactId>snappy-java</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.luben</groupId>
      <artifactId>zstd-jni</artifactId>
    </dependency>
  </dependencies>
</project>
