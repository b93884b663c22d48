<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.arcspline</groupId>
    <artifactId>arcspline-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>io</artifactId>
  <description>File formats: points, drives, results and the report.</description>

  <dependencies>
    <dependency>
      <groupId>org.arcspline</groupId>
      <artifactId>arcfit</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.arcspline</groupId>
      <artifactId>covariance</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.arcspline</groupId>
      <artifactId>mapping</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <version>${jackson.version}</version>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
      <version>4.1.0</version>
    </dependency>
    <dependency>
      <groupId>ch.randelshofer</groupId>
      <artifactId>fastdoubleparser</artifactId>
      <version>2.0.1</version>
    </dependency>
  </dependencies>
</project>
