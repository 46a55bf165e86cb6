package org.gcref.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.gcref.models.external.ExternalCollector;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Scenario;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code --exec}, on a child JVM. */
@Execution(ExecutionMode.CONCURRENT)
class ExecTest {
    private static final String PAIR = """
                heap 64
                junk = thunk
                leaf = immutable : 5000000000
                pair = immutable leaf null
                drop junk leaf
                collect
                """;

    @TempDir
    Path folder;

    /** Tells this test's processes from those of the one that runs beside it. */
    private String mark() {
        return "-Dtest=" + folder.getFileName() + ".";
    }

    private String served(String arguments) throws URISyntaxException {
        Path classes = Path.of(
                Served.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        return "'%s' %s -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -cp '%s' %s %s"
                .formatted(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        mark(),
                        classes,
                        Served.class.getName(),
                        arguments);
    }

    private Invocation run(String arguments, Object... more) throws IOException, URISyntaxException {
        Path file = Files.writeString(folder.resolve("pair.gc"), PAIR);
        return Invocation.of(
                Stream.concat(Stream.of("run", file, "--report", folder, "--exec", served(arguments)), Stream.of(more))
                        .toArray());
    }

    @AfterEach
    void noProcessIsLeft() {
        assertThat(ProcessHandle.current()
                        .descendants()
                        .filter(child -> child.info().commandLine().orElse("").contains(mark())))
                .isEmpty();
    }

    @Test
    void aSoundCollectorPassesAndWhatWasLeftOutIsListed() throws IOException, URISyntaxException {
        Invocation check = Invocation.of(
                "check", "--json", "--programs", 10, "--objects", 1, "--shard", "1/8", "--exec", served("sound"));
        assertThat(check.status()).as("%s", check).isZero();
        assertThat(check.rows()).singleElement().satisfies(row -> {
            assertThat(row.get("collector").asText()).isEqualTo("served");
            assertThat(row.get("reuses").asLong()).isPositive();
            assertThat(row.get("leftOut").toString())
                    .contains("minor collections", "weak pointers")
                    .doesNotContain("garbage");
        });
    }

    @Test
    void oneThatNeverUsesMemoryAgainIsInconclusiveUnlessItCounts() throws URISyntaxException {
        String uncounted = served("wasteful 'gcref-protocol 1;name served;retention precise;supports reopening;ready'");
        Invocation check =
                Invocation.of("check", "--programs", 0, "--objects", 1, "--shard", "1/40", "--exec", uncounted);
        assertThat(check.status()).as("%s", check).isEqualTo(3);
        assertThat(check.out()).containsIgnoringWhitespaces("may never have freed anything");
        assertThat(Invocation.of(
                                "check",
                                "--programs",
                                0,
                                "--objects",
                                1,
                                "--shard",
                                "1/40",
                                "--exec",
                                served("wasteful"))
                        .status())
                .isZero();
    }

    @Test
    void aFaultIsShrunkAndRunAgain() throws IOException, URISyntaxException {
        Invocation run = run("lossy", "--json", "--shrink-seconds", 600);
        assertThat(run.status()).as("%s", run).isEqualTo(1);
        JsonNode row = run.rows().get(0);
        assertThat(row.get("invariant").asText()).isEqualTo("NOTHING-LOST");
        assertThat(row.get("message").asText()).contains("has been freed");
        assertThat(Files.readAllLines(Path.of(row.get("scenario").asText()))).hasSizeLessThan(6);
        assertThat(row.get("reproduce").asText()).contains("--exec");
        assertThat(row.get("failedAgain").asInt())
                .isPositive()
                .isEqualTo(row.get("runsAgain").asInt());
    }

    @ParameterizedTest
    @CsvSource({
        "leaky, NOTHING-EXTRA, are reachable",
        "narrow, CONTENTS-PRESERVED, not 5000000000",
        "moving, EXACT-LAYOUT, and is now at",
        "overlapping, SHARING-PRESERVED, are different objects",
        "crashing, NO-CRASH, ended with status 70. Its standard error ends: cannot go on",
        "hanging, TERMINATES, Its standard error ends: cannot go on"
    })
    void eachFaultOfAVersion1AdapterIsNamed(String quirk, String invariant, String detail) throws URISyntaxException {
        try (ExternalCollector collector = ExternalCollector.start(served(quirk), Duration.ofSeconds(3))) {
            assertThat(collector
                            .perform(new Trial<>(
                                    new Subject(collector),
                                    Scenario.parse("pair", PAIR.lines().toList())))
                            .failure())
                    .asString()
                    .startsWith(invariant)
                    .containsIgnoringWhitespaces(detail);
        }
    }

    /** Shrinking would wait for each hang, so the first lines must come before it. */
    @Test
    void aHangIsPrintedAndSavedAtOnceAndASignalEndsItsShrinking() throws Exception {
        Process gcref = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "check",
                        "--timeout",
                        "3",
                        "--shrink-seconds",
                        "9999",
                        "--report",
                        folder.toString(),
                        "--junit",
                        folder.resolve("results.xml").toString(),
                        "--exec",
                        served("hanging"))
                .redirectErrorStream(true)
                .start();
        try (BufferedReader out = gcref.inputReader(StandardCharsets.UTF_8)) {
            List<String> first = out.lines()
                    .takeWhile(line -> !line.contains("shrinking for up to 9999 s"))
                    .toList();
            assertThat(first)
                    .anyMatch(line -> line.contains("TERMINATES is violated"))
                    .contains("  saved: " + folder.resolve("served-terminates.gc"));
            assertThat(folder.resolve("served-terminates.gc")).isNotEmptyFile();
            gcref.toHandle().destroy();
            assertThat(out.lines().toList()).contains("gcref: stopped before the end");
            assertThat(gcref.waitFor()).isEqualTo(1);
            assertThat(folder.resolve("results.xml")).content().contains("<failure message=\"TERMINATES");
        } finally {
            gcref.destroyForcibly();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            vague | said 'a few?[2J'; the reply to 'count' must be a signed 64-bit number
            wordy | xxx...'; a line has at most 1024 bytes
            sound 'starting up' | said 'starting up'; its first line must be 'gcref-protocol 1'
            sound 'gcref-protocol 3' | speaks only versions 1 and 2
            sound 'gcref-protocol 1;supports threads' | 'supports threads' needs 'gcref-protocol 2'
            sound 'gcref-protocol 1;name a;ready' | one of 'retention precise' and 'retention conservative'
            sound "gcref-protocol 1;supports magic;ready" | said 'supports magic'; it may say
            sound 'gcref-protocol 1;name cheney;retention precise;ready' | two collectors are named
            sound 'gcref-protocol 1 | never closed
            """)
    void whatBreaksTheProtocolIsQuotedWithAHint(String arguments, String cause) throws IOException, URISyntaxException {
        Invocation run = run(arguments);
        assertThat(run.status()).as("%s", run).isEqualTo(2);
        assertThat(run.err()).contains(cause).doesNotContain("\tat ");
    }

    @Test
    void explainSaysWhatTheHandshakeLacks() throws URISyntaxException {
        assertThat(Invocation.of("explain", "--exec", served("sound")).out())
                .containsIgnoringWhitespaces(
                        "NOTHING-EXTRA applies", "PINS-HOLD needs 'supports pins' in its handshake");
    }

    @Test
    void aCommandThatCannotStartOrSaysNothingIsBadInput() throws IOException, URISyntaxException {
        assertThat(Invocation.of("check", "--exec", "no-such-adapter;touch x").err())
                .contains("cannot start 'no-such-adapter;touch'");
        assertThat(Invocation.of("check", "--exec", " ").err()).contains("needs a command");
        assertThat(run("").err()).contains("there was no handshake", "ended with status 1");
    }
}
