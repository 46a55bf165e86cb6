package org.gcref.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.program.scenario.Library;
import org.gcref.spec.Collector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code fuzz} and {@code check --changed}, the second on the example collector in a repository of its own. */
class SearchCommandsTest {
    private static final Path EXAMPLE =
            Path.of(System.getProperty("gcref.root"), "models/examples/mark-sweep/src/main");
    private static final String SWEEP = "int gap = Addresses.BASE;";

    @TempDir
    Path folder;

    private Invocation inFolder(String... command) throws IOException, InterruptedException {
        Path err = Files.createTempFile(folder, "err", ".txt");
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectError(err.toFile())
                .start();
        String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Invocation(process.waitFor(), out, Files.readString(err));
    }

    private Invocation checkChanged(String... more) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(
                "check --changed --json --classpath classes --collector mark-sweep --effort 1 --programs 0 --objects 0 --shrink-seconds 0"
                        .split(" ", -1)));
        command.addAll(List.of(more));
        return inFolder(command.toArray(String[]::new));
    }

    private void commitTheExample() throws IOException, InterruptedException {
        try (Stream<Path> files = Files.list(EXAMPLE.resolve("java/example/marksweep"))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(file.getFileName().toString()));
            }
        }
        String service = "META-INF/services/" + Collector.class.getName();
        Files.createDirectories(folder.resolve("classes").resolve(service).getParent());
        Files.copy(
                EXAMPLE.resolve("resources").resolve(service),
                folder.resolve("classes").resolve(service));
        // These tests are about the search, so the collector leaves out the trials that come before it.
        Path trials = Files.createDirectories(folder.resolve("classes/META-INF/gcref/trials"));
        Files.write(
                trials.resolve("mark-sweep.tsv"),
                Stream.concat(
                                Library.races().stream().map(race -> "races/" + race.name()),
                                IntStream.rangeClosed(1, 8)
                                        .boxed()
                                        .flatMap(part -> Stream.of("library/" + (part + 1), "sampled-races/" + part)))
                        .map(group -> group + "\t1\t1\tno\t-")
                        .toList());
        inFolder("git", "init", "-q");
        inFolder("git", "add", "*.java");
        assertThat(inFolder(
                                "git",
                                "-c",
                                "user.name=test",
                                "-c",
                                "user.email=test@example.invalid",
                                "-c",
                                "commit.gpgsign=false",
                                "commit",
                                "-qm",
                                "first")
                        .status())
                .isZero();
        compile();
    }

    private void compile() throws IOException {
        List<String> arguments = new ArrayList<>(List.of(
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                folder.resolve("classes").toString()));
        try (Stream<Path> files = Files.list(folder)) {
            files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
        }
        assertThat(PatchedBuild.compiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
    }

    /** Adds lines to the sweep, and returns the number of the first. */
    private long addToTheSweep(String lines) throws IOException {
        String text = Files.readString(EXAMPLE.resolve("java/example/marksweep/Space.java"));
        Files.writeString(folder.resolve("Space.java"), text.replace(SWEEP, SWEEP + "\n" + lines));
        return text.substring(0, text.indexOf(SWEEP)).lines().count() + 1;
    }

    @Test
    void aChangedBranchThatNothingReachesIsListedAndIsNoPass() throws Exception {
        commitTheExample();
        Invocation unchanged = checkChanged();
        assertThat(unchanged.status()).isZero();
        assertThat(unchanged.err()).contains("no Java file differs from HEAD");

        long line = addToTheSweep("if (cursor < 0) {\ncursor = 1;\n}");
        assertThat(checkChanged().err()).contains("compile it first");
        compile();
        Invocation run = checkChanged();
        assertThat(run.status()).as("%s", run).isEqualTo(3);
        assertThat(run.rows().get(0).get("unreached").toString()).isEqualTo("[\"Space.java:" + (line + 1) + "\"]");
    }

    @Test
    void theMutantsThatNoTrialTellsApartAreListed() throws Exception {
        commitTheExample();
        // The sweep sets the cursor again at its end.
        long line = addToTheSweep("cursor = cursor + gap;\ngap = gap + memory.length() - memory.length();");
        compile();
        Invocation run = checkChanged("--mutants");
        assertThat(run.status()).as("%s", run).isEqualTo(3);
        assertThat(run.rows().get(0).get("unreached")).isEmpty();
        assertThat(run.rows().get(0).get("survivingMutants"))
                .singleElement()
                .satisfies(mutant -> assertThat(mutant.asText()).startsWith("Space.java:" + line + ": "));
    }

    @Test
    void fuzzKeepsACorpusAndGoesOnFromIt() throws IOException {
        Object[] command = {
            "fuzz", "--json", "--collector", "cheney", "--minutes", 0.001, "--corpus", folder, "--keep", 5
        };
        Invocation first = Invocation.of(command);
        assertThat(first.status()).as("%s", first).isZero();
        assertThat(first.rows().get(0).get("files").asInt()).isEqualTo(5);
        Path own = Files.writeString(folder.resolve("cheney/mine.gc"), "x = thunk\ncollect\n");
        assertThat(Invocation.of(command).status()).isZero();
        assertThat(own).exists();
        try (Stream<Path> files = Files.list(folder.resolve("cheney"))) {
            assertThat(files.filter(file -> file.toString().endsWith(".gc")))
                    .hasSize(6)
                    .allSatisfy(file -> assertThat(Invocation.of("run", file, "--collector", "reference")
                                    .status())
                            .isZero());
        }
        Files.writeString(own, "colect\n");
        assertThat(Invocation.of(command).err()).contains("mine.gc:1: unknown word");
    }

    @Test
    void fuzzReportsAndSavesAFailure() throws IOException {
        Invocation run = Invocation.of(
                "fuzz",
                "--json",
                "--classpath",
                Boastful.registerIn(folder),
                "--collector",
                "boastful",
                "--minutes",
                5,
                "--report",
                folder);
        assertThat(run.status()).as("%s", run).isEqualTo(1);
        assertThat(run.rows().get(0).get("invariant").asText()).isEqualTo("EXACT-LAYOUT");
        assertThat(Path.of(run.rows().get(0).get("scenario").asText())).exists();
    }

    @ParameterizedTest
    @CsvSource({
        "fuzz --minutes 0, --minutes must be above 0",
        "fuzz --minutes NaN, --minutes must be above 0",
        "fuzz --keep 0, --keep must be from 1",
        "check --mutants, it needs --changed",
        "check --changed --shard 1/2, cannot be used with --shard",
        "check --effort -1, --effort must be from 0"
    })
    void badUsageIsRefused(String command, String message) {
        Invocation run = Invocation.of((Object[]) command.split(" ", -1));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }
}
