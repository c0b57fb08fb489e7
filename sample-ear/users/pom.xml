<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.diameterjca</groupId>
    <artifactId>diameter-parent</artifactId>
    <version>1.0.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>diameter-sample-users</artifactId>
  <description>The sample's login policy, which diameter-cli serve shares</description>

  <dependencies>
    <dependency>
      <groupId>org.diameterjca</groupId>
      <artifactId>diameter-api</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
    </dependency>
    <dependency>
      <groupId>org.diameterjca</groupId>
      <artifactId>diameter-auth</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
