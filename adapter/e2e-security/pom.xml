<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.diameterjca</groupId>
    <artifactId>diameter-parent</artifactId>
    <version>1.0.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>diameter-e2e-security</artifactId>
  <description>Secure proxying: signed and encrypted AVPs. Internal.</description>

  <dependencies>
    <dependency>
      <groupId>org.diameterjca</groupId>
      <artifactId>diameter-applications</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- For JWE. See docs/design/architecture.md for why this one. -->
    <dependency>
      <groupId>org.bitbucket.b_c</groupId>
      <artifactId>jose4j</artifactId>
      <version>0.9.7</version>
    </dependency>
    <dependency>
      <groupId>org.diameterjca</groupId>
      <artifactId>diameter-core</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
    </dependency>
  </dependencies>
</project>
