<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.gcref</groupId>
    <artifactId>gcref</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>cli</artifactId>
  <description>The gcref command.</description>

  <properties>
    <test.jit>-XX:TieredStopAtLevel=1</test.jit>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.gcref</groupId>
      <artifactId>stress</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <version>2.23.0</version>
    </dependency>
    <dependency>
      <groupId>org.jsoup</groupId>
      <artifactId>jsoup</artifactId>
      <version>1.24.1</version>
    </dependency>
    <!-- The type checker reads the kit's source here. -->
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik-api</artifactId>
      <version>${jqwik.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Many of these tests wait for a child process, so two classes run at once. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <forkCount>2</forkCount>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <outputFile>${project.build.directory}/gcref.jar</outputFile>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/DEPENDENCIES</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ApacheNoticeResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/LICENSE</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>org.gcref.cli.Main</mainClass>
                  <manifestEntries>
                    <Implementation-Version>${project.version}</Implementation-Version>
                  </manifestEntries>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- The Checker Framework, on the source of every module. This module has all their dependencies. Two JVMs here take
         half as long as a start in each module, where the checker would be loaded and compiled six times on one core. -->
    <profile>
      <id>checked</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <version>3.2.0</version>
            <dependencies>
              <dependency>
                <groupId>org.checkerframework</groupId>
                <artifactId>checker</artifactId>
                <version>${checker.version}</version>
              </dependency>
            </dependencies>
            <executions>
              <execution>
                <id>type-check</id>
                <phase>process-classes</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <property name="root" location="${project.basedir}/.."/>
                    <macrodef name="typecheck">
                      <attribute name="name"/>
                      <element name="patterns" implicit="true"/>
                      <sequential>
                        <pathconvert property="@{name}.files" pathsep="&quot; &quot;" dirsep="/">
                          <fileset dir="${root}" includes="*/src/main/java/**/*.java">
                            <patterns/>
                          </fileset>
                        </pathconvert>
                        <echo file="${project.build.directory}/@{name}.files" message="&quot;${@{name}.files}&quot;"/>
                        <java classname="com.sun.tools.javac.Main" fork="true" failonerror="true" taskname="@{name}">
                          <!-- The Subtyping Checker loads the qualifiers as classes, so it needs the modules too. -->
                          <classpath>
                            <path refid="maven.test.classpath"/>
                            <path refid="maven.plugin.classpath"/>
                          </classpath>
                          <jvmarg value="@${root}/.mvn/jvm.config"/>
                          <jvmarg line="-Xms1g -Xmn300m -XX:MaxTenuringThreshold=1"/>
                          <arg line="-proc:only -Werror -encoding UTF-8 --release ${maven.compiler.release}"/>
                          <arg value="-processor"/>
                          <arg value="org.checkerframework.checker.nullness.NullnessChecker,org.checkerframework.common.subtyping.SubtypingChecker"/>
                          <arg value="-Aquals=org.gcref.spec.qual.Address,org.gcref.spec.qual.AnyValue"/>
                          <!-- The JDK has no addresses. -->
                          <arg value="-ASubtypingChecker_ignorejdkastub"/>
                          <arg value="@${project.build.directory}/@{name}.files"/>
                        </java>
                      </sequential>
                    </macrodef>
                    <parallel>
                      <typecheck name="judges">
                        <filename regex="^models\b"/>
                      </typecheck>
                      <typecheck name="others">
                        <filename regex="^models\b" negate="true"/>
                      </typecheck>
                    </parallel>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
