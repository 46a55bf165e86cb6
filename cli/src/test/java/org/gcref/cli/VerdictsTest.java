package org.gcref.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which status a run ends with, where the collectors are not to blame. */
@Execution(ExecutionMode.CONCURRENT)
class VerdictsTest {
    private static final Path ROOT = Path.of(System.getProperty("gcref.root"));
    private static final Path LIBRARY = ROOT.resolve("models/src/main/resources/org/gcref/models/library");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"pinned.gc, does not support pinning", "busy-owner.gc, one after another"})
    void aCollectorThatCannotRunAFileIsSkippedUnlessItIsNamed(String file, String reason) throws IOException {
        Invocation all = Invocation.of("run", "--json", LIBRARY.resolve(file));
        assertThat(all.status()).as("%s", all).isZero();
        assertThat(all.rows().get(0).get("verdict").asText()).isEqualTo("skipped");
        assertThat(all.rows().get(0).get("reason").asText()).contains(reason);

        Invocation named = Invocation.of("run", "--collector", "reference", LIBRARY.resolve(file));
        assertThat(named.status()).isEqualTo(2);
        assertThat(named.err()).contains(reason);
    }

    @Test
    void theWholeLibraryPassesWithNoFlags() throws IOException {
        try (Stream<Path> files = Files.list(LIBRARY)) {
            Invocation run = Invocation.of(Stream.concat(
                            Stream.of("run"),
                            files.filter(file -> file.toString().endsWith(".gc")))
                    .toArray());
            assertThat(run.status()).as("%s", run).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "x = thunk"})
    void aFileThatNeverCollectsPassesWithAWarning(String text) throws IOException {
        Invocation run = Invocation.of("run", Files.writeString(folder.resolve("idle.gc"), text));
        assertThat(run.status()).isZero();
        assertThat(run.err().lines())
                .singleElement()
                .asString()
                .contains("idle.gc: warning: no collection was checked");
    }

    /** Runs a shell command, in which {@code gcref} is a copy of the launcher whose jar has the classes under test. */
    private Invocation shell(String command) throws IOException, InterruptedException {
        String launcher = Files.readString(ROOT.resolve("gcref"))
                .replaceFirst("(?m)^sum=.*$", "sum=0")
                .replaceFirst("(?m)^jar=.*$", "jar=\\$0")
                .replace("-jar \"$jar\"", "-cp \"$TEST_CLASSES\" " + Main.class.getName());
        Files.writeString(folder.resolve("gcref"), launcher);
        Files.writeString(folder.resolve("fails.gc"), "collect\nexpect live 1\n");
        ProcessBuilder builder = new ProcessBuilder("sh", "-c", command)
                .directory(folder.toFile())
                .redirectErrorStream(true);
        builder.environment().put("TEST_CLASSES", System.getProperty("java.class.path"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Invocation(process.waitFor(), output, "");
    }

    @ParameterizedTest
    @EnabledOnOs(OS.LINUX)
    @CsvSource(delimiter = '|', textBlock = """
            sh gcref run /dev/stdin --collector cheney <fails.gc              | 1 | expected live 1
            GCREF_JAVA_OPTS=-Xmx256m sh gcref list                            | 0 | cheney
            GCREF_JAVA_OPTS=-XX:+UseG1GC sh gcref list                        | 0 | cheney
            GCREF_JAVA_OPTS=-Xmx1k sh gcref list                              | 2 | could not start
            ulimit -v 300000; sh gcref list                                   | 2 | could not start
            sh gcref list --json >/dev/full                                   | 2 | cannot write to standard output
            trap '' XFSZ; ulimit -f 1; GCREF_JAVA_OPTS=-XX:-UsePerfData sh gcref run fails.gc --report r; s=$?; ls r/*; exit $s | 2 | No such file
            """)
    void onlyAWrongCollectorOrExpectationIsStatusOne(String command, int status, String message) throws Exception {
        Invocation run = shell(command);
        assertThat(run.status()).as("%s", run).isEqualTo(status);
        assertThat(run.out()).contains(message);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void anAdapterThatEndsWhileItsChildHoldsThePipeHasCrashedAndTheChildIsEnded() throws IOException {
        Path pid = folder.resolve("child");
        Path adapter = Files.writeString(
                folder.resolve("adapter"),
                "printf 'gcref-protocol 1\\nname mock\\nretention precise\\nready\\n'\nread -r _\nsleep 600 &\necho $! >>'"
                        + pid + "'\nexit 7\n");
        Invocation run = Invocation.of(
                "run",
                Files.writeString(folder.resolve("one.gc"), "collect\n"),
                "--exec",
                "sh " + adapter,
                "--timeout",
                300,
                "--shrink-seconds",
                0,
                "--report",
                folder);
        assertThat(run.status()).as("%s", run).isEqualTo(1);
        assertThat(run.out()).contains("NO-CRASH", "status 7");
        // An orphan that has been killed may wait to be reaped, and then has no command.
        assertThat(Files.readAllLines(pid))
                .isNotEmpty()
                .allSatisfy(child -> assertThat(ProcessHandle.of(Long.parseLong(child))
                                .flatMap(process -> process.info().command()))
                        .isEmpty());
    }
}
