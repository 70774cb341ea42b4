<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.ngrcfmi</groupId>
    <artifactId>ngrc-fmi</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>fmu-import</artifactId>
  <description>Opens and steps FMI 2.0 FMUs, and orchestrates models. Knows nothing of NGRC.</description>

  <dependencies>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <version>5.19.1</version>
    </dependency>
  </dependencies>
</project>
