<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.gridloop</groupId>
    <artifactId>gridloop</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>replay</artifactId>
  <description>History in slices, on any number of machines.</description>

  <dependencies>
    <dependency>
      <groupId>io.gridloop</groupId>
      <artifactId>streams-app</artifactId>
    </dependency>
    <dependency>
      <groupId>io.gridloop</groupId>
      <artifactId>console</artifactId>
    </dependency>
    <dependency>
      <groupId>io.gridloop</groupId>
      <artifactId>grid-model</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.gridloop</groupId>
      <artifactId>streams-app</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.gridloop</groupId>
      <artifactId>local-cluster</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-streams-test-utils</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.github.luben</groupId>
      <artifactId>zstd-jni</artifactId>
    </dependency>
  </dependencies>
</project>
