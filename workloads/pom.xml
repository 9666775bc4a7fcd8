<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.arenasim</groupId>
    <artifactId>arenasim</artifactId>
    <version>0.12.0</version>
  </parent>
  <artifactId>arenasim-workloads</artifactId>
  <description>What threads do: generated scripts, and the playback of traces</description>

  <dependencies>
    <dependency>
      <groupId>io.arenasim</groupId>
      <artifactId>arenasim-traces</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
