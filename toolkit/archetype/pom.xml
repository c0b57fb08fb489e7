<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.diameterjca</groupId>
    <artifactId>diameter-parent</artifactId>
    <version>1.0.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>diameter-archetype</artifactId>
  <description>A Maven archetype: an application with a bean, its test, and what runs and ships it</description>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
        <filtering>true</filtering>
      </resource>
      <resource>
        <directory>../../descriptors/wildfly</directory>
        <includes>
          <include>jboss-deployment-structure.xml</include>
        </includes>
        <targetPath>archetype-resources/src/main/webapp/WEB-INF</targetPath>
      </resource>
      <resource>
        <directory>../../descriptors/payara-micro</directory>
        <includes>
          <include>logging.properties</include>
        </includes>
        <targetPath>archetype-resources/src/main/server</targetPath>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <configuration>
          <!-- The usual delimiters belong to the generated project. -->
          <useDefaultDelimiters>false</useDefaultDelimiters>
          <delimiters>
            <delimiter>[[*]]</delimiter>
          </delimiters>
          <propertiesEncoding>UTF-8</propertiesEncoding>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
