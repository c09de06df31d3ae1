<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.taugrid</groupId>
    <artifactId>taugrid-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>taugrid-cli</artifactId>
  <description>The taugrid command: solves, sweeps, result files and reports</description>

  <dependencies>
    <dependency>
      <groupId>org.taugrid</groupId>
      <artifactId>taugrid-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.taugrid</groupId>
      <artifactId>taugrid-plugins-standard</artifactId>
    </dependency>
    <dependency>
      <groupId>org.taugrid</groupId>
      <artifactId>taugrid-adaptivity</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>uplot</artifactId>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
