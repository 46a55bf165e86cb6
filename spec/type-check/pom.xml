<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.gcref</groupId>
    <artifactId>gcref</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>type-check</artifactId>
  <packaging>pom</packaging>
  <description>
    The Checker Framework, on the source of every module. It needs only the qualifiers in spec, so .mvn/maven.config lets
    it run beside the rest of the build, in the time for which that leaves a core idle.
  </description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <!-- What starts the checker's JVM, and the arguments before the JVM's own. -->
    <starter>${java.home}/bin/java</starter>
    <starter.arguments/>
  </properties>

  <!-- All that the source of any module uses. -->
  <dependencies>
    <dependency>
      <groupId>org.gcref</groupId>
      <artifactId>spec</artifactId>
    </dependency>
    <dependency>
      <groupId>org.checkerframework</groupId>
      <artifactId>checker</artifactId>
      <version>${checker.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-tree</artifactId>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.pitest</groupId>
      <artifactId>pitest</artifactId>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jsoup</groupId>
      <artifactId>jsoup</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.2.0</version>
        <executions>
          <execution>
            <id>type-check</id>
            <phase>process-classes</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="root" location="${project.basedir}/../.."/>
                <pathconvert property="files" pathsep="&quot; &quot;" dirsep="/">
                  <fileset dir="${root}" includes="*/src/main/java/**/*.java"/>
                </pathconvert>
                <echo file="${project.build.directory}/files" message="&quot;${files}&quot;"/>
                <exec executable="${starter}" failonerror="true" taskname="types">
                  <arg line="${starter.arguments}"/>
                  <arg value="@${root}/.mvn/jvm.config"/>
                  <arg value="@${root}/.mvn/jit.options"/>
                  <arg line="-Xms1g -Xmn500m -XX:MaxTenuringThreshold=1 -cp"/>
                  <arg pathref="maven.test.classpath"/>
                  <arg line="com.sun.tools.javac.Main -proc:only -Werror -encoding UTF-8 --release ${maven.compiler.release}"/>
                  <arg value="-processor"/>
                  <arg value="org.checkerframework.checker.nullness.NullnessChecker,org.checkerframework.common.subtyping.SubtypingChecker"/>
                  <arg value="-Aquals=org.gcref.spec.qual.Address,org.gcref.spec.qual.AnyValue"/>
                  <arg value="-AatfCacheSize=5000"/>
                  <!-- The JDK has no addresses. -->
                  <arg value="-ASubtypingChecker_ignorejdkastub"/>
                  <arg value="@${project.build.directory}/files"/>
                </exec>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- The threads of a checked run take turns, and would wait behind the checker at every turn. -->
    <profile>
      <id>low-priority</id>
      <activation>
        <file>
          <exists>/usr/bin/nice</exists>
        </file>
      </activation>
      <properties>
        <starter>/usr/bin/nice</starter>
        <starter.arguments>-n 19 "${java.home}/bin/java"</starter.arguments>
      </properties>
    </profile>
  </profiles>
</project>
