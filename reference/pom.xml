<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.gcref</groupId>
    <artifactId>gcref</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>reference</artifactId>
  <description>What is live, and where each layout puts it.</description>

  <dependencies>
    <dependency>
      <groupId>org.gcref</groupId>
      <artifactId>spec</artifactId>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <!-- For the commands that compile edited copies. -->
      <resource>
        <directory>src/main/java</directory>
        <targetPath>META-INF/gcref/sources</targetPath>
      </resource>
    </resources>
  </build>
</project>
