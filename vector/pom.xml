<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.taugrid</groupId>
    <artifactId>taugrid-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>taugrid-vector</artifactId>
  <description>The inner loops in the Vector API; optional, and changes no result</description>

  <properties>
    <!-- With a release, javac hides part of an incubating module. -->
    <maven.compiler.release/>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <!-- javac always warns of an incubating module. -->
    <warnings.fail>false</warnings.fail>
    <test.modules>--add-modules jdk.incubator.vector</test.modules>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.taugrid</groupId>
      <artifactId>taugrid-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.taugrid</groupId>
      <artifactId>taugrid-plugins-standard</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs combine.children="append">
            <arg>--add-modules=jdk.incubator.vector</arg>
          </compilerArgs>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
