<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.taugrid</groupId>
    <artifactId>taugrid-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>taugrid-examples</artifactId>
  <description>The gallery, examples of the Java API and tests of the mathematics from end to end</description>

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
  </dependencies>

  <!-- custom-plugin inherits nothing from this build, so its style is checked from here. -->
  <build>
    <plugins>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <configuration>
          <java>
            <includes>
              <include>src/*/java/**/*.java</include>
              <include>custom-plugin/src/*/java/**/*.java</include>
            </includes>
          </java>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-checkstyle-plugin</artifactId>
        <configuration>
          <sourceDirectories>src/main/java,custom-plugin/src/main/java</sourceDirectories>
          <testSourceDirectories>src/test/java,custom-plugin/src/test/java</testSourceDirectories>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
