<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.ngrcfmi</groupId>
    <artifactId>ngrc-fmi</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>fmu-export</artifactId>
  <description>Writes the controller FMU and its SSP system; holds the C runtime.</description>

  <properties>
    <module.name>org.ngrcfmi.fmuexport</module.name>
    <c.strict>false</c.strict>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.ngrcfmi</groupId>
      <artifactId>controller-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>compile-runtime</id>
            <phase>process-classes</phase>
            <goals>
              <goal>java</goal>
            </goals>
            <configuration>
              <mainClass>org.ngrcfmi.export.internal.NativeBuild</mainClass>
              <arguments>
                <argument>${project.basedir}/src/main/c</argument>
                <argument>${project.build.directory}/native</argument>
                <argument>${project.build.outputDirectory}</argument>
                <argument>${c.strict}</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>lint</id>
      <properties>
        <c.strict>true</c.strict>
      </properties>
    </profile>
  </profiles>
</project>
