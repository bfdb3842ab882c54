<?xml version="1.0" encoding="UTF-8"?>
<!-- Stands for a user's project: it is no module of ours, and sees only the installed libraries. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.example</groupId>
  <artifactId>library-user</artifactId>
  <version>1</version>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <eegflow.version>0.1.0</eegflow.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.eegflow</groupId>
      <artifactId>eegflow-formats</artifactId>
      <version>${eegflow.version}</version>
    </dependency>
    <dependency>
      <groupId>org.eegflow</groupId>
      <artifactId>eegflow-schemas</artifactId>
      <version>${eegflow.version}</version>
    </dependency>
  </dependencies>
</project>
