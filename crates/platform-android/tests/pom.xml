<?xml version="1.0" encoding="UTF-8"?>
<!--
  Gathers what the JVM tests need. Maven cannot put an .aar on a class path, so .ci/android unpacks
  those, compiles and runs. Maven's settings must offer a repository that serves androidx.
-->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>alight</groupId>
  <artifactId>alight-android-tests</artifactId>
  <version>0</version>
  <packaging>pom</packaging>

  <dependencies>
    <dependency>
      <groupId>junit</groupId>
      <artifactId>junit</artifactId>
      <version>4.13.2</version>
    </dependency>
    <dependency>
      <groupId>org.robolectric</groupId>
      <artifactId>robolectric</artifactId>
      <version>4.14.1</version>
    </dependency>
    <dependency>
      <groupId>androidx.fragment</groupId>
      <artifactId>fragment</artifactId>
      <version>1.3.6</version>
      <type>aar</type>
    </dependency>
    <!-- Maven would settle on an older one than fragment needs. -->
    <dependency>
      <groupId>androidx.lifecycle</groupId>
      <artifactId>lifecycle-runtime</artifactId>
      <version>2.3.1</version>
      <type>aar</type>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>2.8</version>
        <executions>
          <execution>
            <id>libraries</id>
            <phase>initialize</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <outputDirectory>${gathered}/libraries</outputDirectory>
              <prependGroupId>true</prependGroupId>
            </configuration>
          </execution>
          <execution>
            <id>frameworks</id>
            <phase>initialize</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <outputDirectory>${gathered}/frameworks</outputDirectory>
              <artifactItems>
                <!-- To compile against. Robolectric runs the other two. -->
                <artifactItem>
                  <groupId>org.robolectric</groupId>
                  <artifactId>android-all</artifactId>
                  <version>15-robolectric-12650502</version>
                </artifactItem>
                <artifactItem>
                  <groupId>org.robolectric</groupId>
                  <artifactId>android-all-instrumented</artifactId>
                  <version>15-robolectric-12650502-i7</version>
                </artifactItem>
                <artifactItem>
                  <groupId>org.robolectric</groupId>
                  <artifactId>android-all-instrumented</artifactId>
                  <version>7.0.0_r1-robolectric-r1-i7</version>
                </artifactItem>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
