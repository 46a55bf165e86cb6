<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.gcref</groupId>
    <artifactId>gcref</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>models</artifactId>
  <description>The judges: scenarios, generated programs and comparison with the reference.</description>

  <dependencies>
    <dependency>
      <groupId>org.gcref</groupId>
      <artifactId>spec</artifactId>
    </dependency>
    <dependency>
      <groupId>org.gcref</groupId>
      <artifactId>reference</artifactId>
    </dependency>
    <dependency>
      <groupId>org.gcref</groupId>
      <artifactId>concurrent</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
