<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent, whose versions of other libraries would come along with it. -->
  <groupId>dev.belfry</groupId>
  <artifactId>belfry-bom</artifactId>
  <version>0.2.0-SNAPSHOT</version>
  <packaging>pom</packaging>

  <name>Belfry BOM</name>
  <description>The versions of Belfry's modules.</description>
  <!-- A release must add these two properties to this file, so that the published POM has them. -->
  <url>${release.site}</url>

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
    <connection>scm:git:${release.repository}</connection>
    <url>${release.repository}</url>
  </scm>

  <properties>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-annotations</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-events</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-http</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-plugins</artifactId>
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
        <artifactId>belfry-jackson2</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.belfry</groupId>
        <artifactId>belfry-gson</artifactId>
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
        <artifactId>belfry-kafka</artifactId>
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

  <profiles>
    <profile>
      <id>release</id>
      <properties>
        <maven.deploy.skip>false</maven.deploy.skip>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-enforcer-plugin</artifactId>
            <version>3.7.0</version>
            <executions>
              <execution>
                <goals>
                  <goal>enforce</goal>
                </goals>
                <configuration>
                  <rules>
                    <requireProperty>
                      <property>release.site</property>
                      <message>A release needs the property release.site, the URL of the project's site.</message>
                    </requireProperty>
                    <requireProperty>
                      <property>release.repository</property>
                      <message>A release needs the property release.repository, the URL of its Git repository.</message>
                    </requireProperty>
                  </rules>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
