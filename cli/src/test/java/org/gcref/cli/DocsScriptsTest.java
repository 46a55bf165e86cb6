package org.gcref.cli;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcref.cli.DocsCommands.Command;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Types every command of the manual into a shell, as a reader would: in a copy of the checkout, with a home of its own. */
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = "gcref.deep", matches = "true")
class DocsScriptsTest {
    /** What the reader is to fill in. Each is a pattern, and what replaces it. */
    private static final List<Map.Entry<String, String>> FILLED_IN = List.of(
            entry("PID GC.heap_dump FILE", ProcessHandle.current().pid() + " GC.heap_dump ~/own.hprof"),
            entry("\\bDUMP\\b", "~/small.hprof"),
            entry("--file FILE", "--file ~/one.faults"),
            entry("\\bFILE\\b|big\\.gc", "~/one.gc"),
            entry("--collector NAME", "--collector cheney"),
            entry("faults NAME", "faults skips-second-field"),
            entry("\\b(COMMAND|ADAPTER)\\b", "models/adapters/example/adapter"),
            entry("\\bSEED\\b", "1"),
            entry("\\bSOURCES\\b", "models/examples/mark-sweep/src/main/java/example/marksweep/*.java"));

    /** What would take minutes or hours does a part of its work. That also keeps a build from running this test again. */
    private static final List<Map.Entry<String, String>> SHORTENED = List.of(
            entry("--programs \\d+ --effort \\d+ --objects \\d+", "--collector cheney --programs 10 --objects 1"),
            entry("check --exec \\S+$", "$0 --programs 20 --objects 1"),
            entry("--minutes \\d+", "--minutes 0.05"),
            entry("gcref fuzz$", "$0 --collector cheney --minutes 0.05"),
            entry("gcref faults$", "$0 --collector reference"),
            entry("gcref audit$", "$0 SpinLock"),
            entry("gcref audit .*", "$0 --max-schedules 100"),
            entry("gcref select .*", "$0 --collector reference --seeds 1 --mutants 1"),
            entry("bench --peers", "$0 tree --collector cheney"),
            entry("bench papers.*", "$0 --collector dual-mode"),
            entry("gcref bench$", "$0 --collector cheney"),
            entry("gcref bench.*", "$0 --depth 12 --rounds 1"),
            entry("^mvn (clean )?verify.*", "$0 -pl spec"),
            entry("^mvn package", "$0 -Dquick -DskipTests"),
            entry("-Dtest=DocsScriptsTest", "-Dtest=DocsLinksTest"),
            entry("-Pmutation", "$0 -Dmutators=INVERT_NEGS"));

    @TempDir
    static Path home;

    /** The reader's own collector in C, and the reader's files, are stood in for by examples. */
    @BeforeAll
    static void copyTheCheckout() throws IOException, InterruptedException {
        try (Stream<Path> files = Files.walk(DocsLinksTest.ROOT)) {
            for (Path file : files.map(DocsLinksTest.ROOT::relativize)
                    .filter(file -> !file.toString().matches("(.*/)?(target|\\.git)(/.*)?"))
                    .toList()) {
                Files.copy(
                        DocsLinksTest.ROOT.resolve(file), home.resolve("gcref").resolve(file));
            }
        }
        SmallDump.write(home.resolve("small.hprof"));
        linkTheRepository(Path.of(System.getProperty("localRepository")), home.resolve("repository"), "org", "gcref");
        shell("""
                printf 'a = thunk\\ncollect\\n' >~/one.gc
                sed -n '/^fault skips-second-field/,/^$/p' models/src/main/resources/org/gcref/models/faults/basic.faults >~/one.faults
                cp models/adapters/example/adapter.c models/adapters/example/collector.c .
                make -C models/adapters/example adapter
                git init -q
                git add -A
                git -c user.name=reader -c user.email= commit -qm copy
                """);
    }

    /** A local repository that has all of Maven's own but for one path, so that nothing is installed there. */
    private static void linkTheRepository(Path real, Path copy, String... leftOut) throws IOException {
        Path from = real;
        Path to = copy;
        for (String name : leftOut) {
            Files.createDirectory(to);
            try (Stream<Path> entries = Files.list(from)) {
                for (Path each : entries.filter(path -> !path.endsWith(name)).toList()) {
                    Files.createSymbolicLink(to.resolve(each.getFileName()), each);
                }
            }
            from = from.resolve(name);
            to = to.resolve(name);
        }
    }

    /** Each begins with the checkout as it was. What an earlier one has left in the home stays, as the tutorial needs. */
    @ParameterizedTest
    @MethodSource("org.gcref.cli.DocsCommands#scripts")
    void itRuns(List<Command> script) throws IOException, InterruptedException {
        shell("git checkout -q .\ngit clean -fdq\n"
                + script.stream().map(DocsScriptsTest::typed).collect(Collectors.joining("\n")));
    }

    private static String typed(Command command) {
        String text = command.text();
        for (Map.Entry<String, String> rule :
                Stream.concat(FILLED_IN.stream(), SHORTENED.stream()).toList()) {
            text = text.replaceAll(rule.getKey(), rule.getValue());
        }
        return command.fails() ? "status=0\n" + text + " || status=$?\n[ $status -eq 1 ]" : text;
    }

    private static void shell(String script) throws IOException, InterruptedException {
        Path output = home.resolve("output");
        ProcessBuilder builder = new ProcessBuilder("sh", "-exc", script)
                .directory(home.resolve("gcref").toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        Map<String, String> environment = builder.environment();
        environment.keySet().removeIf(name -> name.startsWith("MAVEN_PROJECT") || name.startsWith("GIT_"));
        environment.put("HOME", home.toString());
        environment.put("CPATH", home.resolve("gcref/models/adapters/example").toString());
        environment.merge(
                "MAVEN_OPTS", "-Dmaven.repo.local=" + home.resolve("repository"), (old, own) -> old + " " + own);
        Process shell = builder.start();
        try {
            int status = shell.waitFor();
            assertThat(status).as("%s", Files.readString(output)).isZero();
        } finally {
            shell.descendants().forEach(ProcessHandle::destroyForcibly);
            shell.destroyForcibly();
        }
    }
}
