<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.ngrcfmi</groupId>
    <artifactId>ngrc-fmi</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>fmu-export</artifactId>
  <description>Writes the controller FMU and its SSP system; holds the C runtime.</description>

  <dependencies>
    <dependency>
      <groupId>org.ngrcfmi</groupId>
      <artifactId>controller-core</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
