<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.gridloop</groupId>
    <artifactId>gridloop</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>opcua</artifactId>
  <description>The bridge between a plant's OPC UA server and the topics.</description>

  <dependencies>
    <dependency>
      <groupId>io.gridloop</groupId>
      <artifactId>streams-app</artifactId>
    </dependency>
    <dependency>
      <groupId>org.eclipse.milo</groupId>
      <artifactId>milo-sdk-client</artifactId>
    </dependency>
  </dependencies>
</project>
