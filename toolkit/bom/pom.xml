<?xml version="1.0" encoding="UTF-8"?>
<!-- It has no parent, whose versions of Netty and JUnit would otherwise override those of the project that imports it. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.diameterjca</groupId>
  <artifactId>diameter-bom</artifactId>
  <version>1.0.0-SNAPSHOT</version>
  <packaging>pom</packaging>
  <description>The versions of the public artifacts</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.diameterjca</groupId>
        <artifactId>diameter-api</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.diameterjca</groupId>
        <artifactId>diameter-ra</artifactId>
        <version>${project.version}</version>
        <type>rar</type>
      </dependency>
      <dependency>
        <groupId>org.diameterjca</groupId>
        <artifactId>diameter-auth</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.diameterjca</groupId>
        <artifactId>diameter-embedded</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.diameterjca</groupId>
        <artifactId>diameter-microprofile</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.diameterjca</groupId>
        <artifactId>diameter-testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <!-- "mvn spotless:apply" fails in a module that doesn't know the plugin. -->
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
