<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.eegflow</groupId>
    <artifactId>eegflow-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>eegflow-export</artifactId>
  <description>Turns results into files and reports</description>

  <dependencies>
    <dependency>
      <groupId>org.eegflow</groupId>
      <artifactId>eegflow-pipeline</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.eegflow</groupId>
      <artifactId>eegflow-plots</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.eegflow</groupId>
      <artifactId>eegflow-web</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.eegflow</groupId>
      <artifactId>eegflow-pipeline</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
