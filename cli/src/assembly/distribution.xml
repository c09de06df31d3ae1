<?xml version="1.0" encoding="UTF-8"?>
<!-- What is handed out: the program, the gallery and the manual. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>distribution</id>
  <formats>
    <format>tar.gz</format>
    <format>zip</format>
  </formats>
  <fileSets>
    <fileSet>
      <directory>${project.build.directory}/dist</directory>
      <outputDirectory/>
      <includes>
        <include>bin/*</include>
      </includes>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}/dist</directory>
      <outputDirectory/>
      <includes>
        <include>lib/*.jar</include>
        <include>lib/*.properties</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <outputDirectory/>
      <includes>
        <include>README.md</include>
        <include>LICENSE*</include>
        <include>docs/**</include>
        <include>examples/cases/**/*.properties</include>
        <include>examples/cases/**/*.png</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
