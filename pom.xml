<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.centpart</groupId>
  <artifactId>centpart</artifactId>
  <version>0.2.0</version>
  <packaging>pom</packaging>
  <name>centpart</name>
  <description>The core and its benchmarks. Import this file into an IDE.</description>

  <modules>
    <module>java/parent</module>
    <module>java</module>
    <module>bench</module>
  </modules>
</project>
