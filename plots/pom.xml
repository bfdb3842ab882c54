<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.eegflow</groupId>
    <artifactId>eegflow-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>eegflow-plots</artifactId>
  <description>Pictures that need no system fonts</description>

  <dependencies>
    <dependency>
      <groupId>org.eegflow</groupId>
      <artifactId>eegflow-dsp-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- For its TrueType parser and its copy of Liberation Sans (SIL Open Font License 1.1). -->
    <dependency>
      <groupId>org.apache.pdfbox</groupId>
      <artifactId>pdfbox</artifactId>
    </dependency>
  </dependencies>
</project>
