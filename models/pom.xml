<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.gcref</groupId>
    <artifactId>gcref</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>models</artifactId>
  <description>The judges: scenarios, generated programs, the explorer, proofs and seeded faults.</description>

  <properties>
    <!-- The tests fill every core with short runs, so the optimising compiler pays only if it starts late and inlines little. -->
    <test.jit>
      -XX:MaxInlineLevel=4 -XX:FreqInlineSize=80 -XX:InlineSmallCode=600
      -XX:Tier4InvocationThreshold=150000 -XX:Tier4MinInvocationThreshold=20000
      -XX:Tier4CompileThreshold=400000 -XX:Tier4BackEdgeThreshold=1000000
    </test.jit>
    <maven.javadoc.skip>false</maven.javadoc.skip>
    <!-- The examples whose own builds run. -->
    <examples>mark-sweep</examples>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.gcref</groupId>
      <artifactId>spec</artifactId>
    </dependency>
    <dependency>
      <groupId>org.gcref</groupId>
      <artifactId>reference</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-tree</artifactId>
    </dependency>
    <!-- For the conformance kit, so that its users need name nothing else. -->
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>compile</scope>
    </dependency>
    <dependency>
      <groupId>org.gcref</groupId>
      <artifactId>concurrent</artifactId>
      <scope>test</scope>
    </dependency>
    <!-- For the kit's arbitraries. Whoever uses those has jqwik already. -->
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik-api</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>${jqwik.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>tools.aqua</groupId>
      <artifactId>z3-turnkey</artifactId>
      <version>4.14.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Each example is a project of its own. It is compiled here too, for the linter and the tests, and built below against the jars. -->
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <compileSourceRoots>
                <root>${project.basedir}/src/test/java</root>
                <root>${project.basedir}/examples/mark-sweep/src/main/java</root>
                <root>${project.basedir}/examples/tutorial/src/main/java</root>
              </compileSourceRoots>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- Tests of patched collectors load new code all the time. They are quicker without the optimising compiler,
           and in a JVM of their own they do not spoil what it makes for the others. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <excludedGroups>patched</excludedGroups>
            </configuration>
          </execution>
          <execution>
            <id>patched</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <groups>patched</groups>
              <argLine>${test.jvm} -XX:TieredStopAtLevel=1</argLine>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-invoker-plugin</artifactId>
        <version>3.10.1</version>
        <configuration>
          <projectsDirectory>examples</projectsDirectory>
          <pomIncludes>
            <pomInclude>${examples}/pom.xml</pomInclude>
          </pomIncludes>
          <cloneProjectsTo>${project.build.directory}/examples</cloneProjectsTo>
          <localRepositoryPath>${project.build.directory}/repository</localRepositoryPath>
          <settingsFile>src/test/example-settings.xml</settingsFile>
          <mergeUserSettings>true</mergeUserSettings>
          <goals>
            <goal>test</goal>
          </goals>
          <mavenOpts>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC</mavenOpts>
          <properties>
            <argLine>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC</argLine>
            <gcref.effort>2</gcref.effort>
          </properties>
          <streamLogsOnFailures>true</streamLogsOnFailures>
          <skipInstallation>${skipTests}</skipInstallation>
          <skipInvocation>${skipTests}</skipInvocation>
          <timeoutInSeconds>900</timeoutInSeconds>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>install</goal>
              <goal>run</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>deep</id>
      <properties>
        <examples>*</examples>
      </properties>
    </profile>
    <!-- Mutation testing of the reference and the sequential collectors: mvn process-test-classes -Pmutation -Dquick -->
    <profile>
      <id>mutation</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-maven</artifactId>
            <version>${pitest.version}</version>
            <dependencies>
              <dependency>
                <groupId>org.pitest</groupId>
                <artifactId>pitest-junit5-plugin</artifactId>
                <version>1.2.3</version>
              </dependency>
            </dependencies>
            <configuration>
              <crossModule>true</crossModule>
              <targetClasses>
                <class>org.gcref.reference.*</class>
                <class>org.gcref.concurrent.collectors.appel.*</class>
                <class>org.gcref.concurrent.collectors.cheney.*</class>
                <class>org.gcref.concurrent.collectors.compact.*</class>
                <class>org.gcref.concurrent.collectors.dualmode.*</class>
                <class>org.gcref.concurrent.collectors.tail*</class>
                <class>org.gcref.concurrent.plan.stoptheworld.*</class>
                <class>org.gcref.concurrent.policy.copy.*</class>
                <class>org.gcref.concurrent.policy.compact.*</class>
                <class>org.gcref.concurrent.alloc.AllocationArea</class>
              </targetClasses>
              <targetTests>
                <class>org.gcref.models.harness.gate.MutationTest</class>
                <class>org.gcref.models.program.generate.ProgramGeneratorTest</class>
                <class>org.gcref.models.program.scenario.ScenarioTest</class>
                <class>org.gcref.models.sequential.*</class>
              </targetTests>
              <parseSurefireConfig>false</parseSurefireConfig>
              <parseSurefireArgLine>false</parseSurefireArgLine>
              <jvmArgs>
                <arg>-Dgcref.mutation=true</arg>
                <arg>-Dgcref.pin=false</arg>
                <arg>-XX:ActiveProcessorCount=1</arg>
                <arg>-XX:TieredStopAtLevel=1</arg>
                <arg>-Xmx1g</arg>
              </jvmArgs>
              <threads>2</threads>
              <mutationThreshold>90</mutationThreshold>
              <outputFormats>
                <format>HTML</format>
                <format>CSV</format>
              </outputFormats>
            </configuration>
            <executions>
              <execution>
                <phase>process-test-classes</phase>
                <goals>
                  <goal>mutationCoverage</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
