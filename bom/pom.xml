<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent, whose versions of other libraries would come along with it. -->
  <groupId>dev.belfry</groupId>
  <artifactId>belfry-bom</artifactId>
  <version>0.1.0-SNAPSHOT</version>
  <packaging>pom</packaging>

  <name>Belfry BOM</name>
  <description>The versions of Belfry's modules.</description>
  <url>https://belfry.dev</url>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>

  <developers>
    <developer>
      <name>The Belfry project</name>
    </developer>
  </developers>

  <scm>
    <connection>scm:git:https://belfry.dev/belfry.git</connection>
    <url>https://belfry.dev/belfry</url>
  </scm>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-annotations</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-runtime</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-processor</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-jackson</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-apache</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-okhttp</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-nats</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-messages</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-outbox</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-testing</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-spring-boot-starter</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-micrometer</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-deploy-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
    <plugins>
      <!-- Only so that "mvn spotless:apply" can run over the whole build. -->
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
      </plugin>
    </plugins>
  </build>
</project>
