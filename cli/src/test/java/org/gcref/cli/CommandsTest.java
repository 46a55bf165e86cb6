package org.gcref.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.spec.Invariant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Execution(ExecutionMode.CONCURRENT)
class CommandsTest {
    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text.replace(';', '\n'));
    }

    @Test
    void checkGivesAVerdictForEveryCollectorThatListNames() throws IOException {
        Invocation check =
                Invocation.of("check", "--json", "--programs", 5, "--objects", 1, "--shard", "2/40", "--workers", 2);

        assertThat(check.status()).isZero();
        assertThat(check.err()).isEmpty();
        assertThat(check.rows()).allMatch(row -> row.get("verdict").asText().equals("pass"));
        assertThat(check.rows().stream().map(row -> row.get("collector").asText()))
                .startsWith("reference", "cheney", "tail-copy", "tail-compact")
                .isEqualTo(Invocation.of("list", "--json").rows().stream()
                        .map(row -> row.get("collector").asText())
                        .toList());
    }

    @Test
    void aShardWithNoWorkIsInconclusive() {
        Invocation check = Invocation.of(
                "check", "--collector", "cheney", "--programs", 0, "--objects", 0, "--shard", "9999/9999");
        assertThat(check.status()).isEqualTo(3);
        assertThat(check.out()).contains("inconclusive");
    }

    @Test
    void aFailureIsSavedAndItsCommandRepeatsIt() throws IOException {
        Invocation check = Invocation.of(
                "check",
                "--json",
                "--classpath",
                Boastful.registerIn(folder.resolve("outside")),
                "--collector",
                "boastful",
                "--report",
                folder.resolve("found"));
        JsonNode row = check.rows().get(0);

        assertThat(check.status()).isEqualTo(1);
        assertThat(row.get("verdict").asText()).isEqualTo("fail");
        assertThat(row.get("invariant").asText()).isEqualTo("EXACT-LAYOUT");
        assertThat(Path.of(row.get("scenario").asText())).hasParent(folder.resolve("found"));

        Invocation again = Invocation.of(Stream.of(
                        row.get("reproduce").asText().split(" ", -1),
                        new String[] {"--report", folder.resolve("found").toString()})
                .flatMap(Arrays::stream)
                .skip(1)
                .toArray());
        assertThat(again.status()).isEqualTo(1);
        assertThat(again.out())
                .contains("EXACT-LAYOUT is violated: " + row.get("message").asText());
    }

    @Test
    void runCountsLiveObjectsAndStoredWords() throws IOException {
        Path list = file("list.gc", "repeat 1000; l = immutable l : 1; end; collect");
        List<JsonNode> rows = Invocation.of(
                        "run", "--json", list, "--collector", "cheney", "--collector", "tail-compact")
                .rows();

        assertThat(rows.stream().map(row -> row.get("liveWords").asInt())).containsExactly(3000, 2001);
        assertThat(rows).allSatisfy(row -> {
            assertThat(row.get("file").asText()).isEqualTo(list.toString());
            assertThat(row.get("liveObjects").asInt()).isEqualTo(1000);
        });
        assertThat(folder.toFile().list()).containsExactly("list.gc");
    }

    @Test
    void badInputWinsOverAFailureAndStopsNoOtherFile() throws IOException {
        Path failing = file("failing.gc", "collect; expect live 1");
        Path mistaken = file("mistaken.gc", "x = thunk; y = x.0");

        assertThat(Invocation.of("run", failing).status()).isEqualTo(1);
        Invocation both = Invocation.of("run", mistaken, failing);
        assertThat(both.status()).isEqualTo(2);
        assertThat(both.err()).containsOnlyOnce(mistaken + ":2: x has 0 pointer fields");
        assertThat(both.out()).contains(failing + ":2: expected live 1, but found 0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            check --collector chenye                       | unknown collector 'chenye'; the collectors are reference,
            check --set colour=red                         | no selected collector has the option 'colour'
            check --collector cheney --set evacuation=split| no selected collector has the option 'evacuation'
            check --set evacuation=both                    | evacuation must be one of split, single, not 'both'
            check --set evacuation                         | --set takes KEY=VALUE
            check --shard 0/2                              | --shard takes I/N
            check --shard 3/2                              | --shard takes I/N
            check --programs -1                            | --programs must be from 0
            check --objects 5                              | --objects must be from 0 to 4
            check --workers 0                              | --workers must be from 1
            check --seed many                              | 'many' is not a long
            explore pom.xml --memory tso                   | --memory must be sc or weak
            explore pom.xml --preemptions many             | --preemptions must be 'all' or a number
            explore pom.xml --replay v1                    | --replay needs the one collector
            faults no-such-fault                           | unknown fault 'no-such-fault'
            faults torn-claim --collector cheney           | none of these faults is in the selected collectors
            audit Nothing                                  | no ordering is called 'Nothing'
            bench everything                               | unknown benchmark 'everything'
            check --set block-words=12                     | block-words must be 0 or a power of two
            check --set copy-below=9 --set compact-above=8 | must not exceed compact-above
            check --shrink-seconds -1                      | --shrink-seconds must be from 0
            faults --file missing.faults                   | missing.faults: no such file
            select --percent 101                           | --percent must be from 0 to 100
            check --sede 1                                 | Unknown option
            check --classpath missing.jar                  | which does not exist
            chekc                                          | Did you mean: gcref check
            run                                            | Missing required parameter
            run missing.gc                                 | missing.gc: no such file
            heap missing.hprof                             | missing.hprof: no such file
            heap pom.xml                                   | pom.xml: not an HPROF heap dump
            explain EVERYTHING-FINE                        | unknown invariant 'EVERYTHING-FINE'
            """)
    void badUsageExitsWithTwoAndTheCause(String arguments, String cause) {
        Invocation invocation = Invocation.of((Object[]) arguments.split(" ", -1));
        assertThat(invocation.status()).isEqualTo(2);
        assertThat(invocation.out()).isEmpty();
        assertThat(invocation.err()).contains(cause).doesNotContain("\tat ");
    }

    @ParameterizedTest
    @CsvSource({"1, too small for cheney", "2000000000, too large for this JVM"})
    void aHeapThatCannotBeMadeIsBadInput(long words, String cause) throws IOException {
        Path scenario = file("size.gc", "# a comment;heap " + words);
        Invocation run = Invocation.of("run", scenario, "--collector", "cheney");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).startsWith(scenario + ":2: ").contains(cause);
    }

    @Test
    void heapReportsTheDumpsCountsAndTheDistances() throws IOException, InterruptedException {
        Path dump = SmallDump.write(folder.resolve("small.hprof"));

        JsonNode row = Invocation.of("heap", dump, "--json", "--collector", "tail-compact")
                .rows()
                .get(0);
        assertThat(row.get("verdict").asText()).isEqualTo("pass");
        assertThat(List.of("liveObjects", "liveWords", "instances", "objectArrays", "primitiveArrays", "classes"))
                .allMatch(key -> row.get(key).asLong() > 100);
        assertThat(row.get("pointerDistances").get("<64B").asLong()).isPositive();
    }

    @Test
    void faultsSaysWhichJudgeCaughtEach() throws IOException {
        Invocation faults = Invocation.of("faults", "--json", "forgets-odd-word", "ignores-collect");
        assertThat(faults.status()).isZero();
        assertThat(faults.rows())
                .allMatch(row ->
                        row.get("caught").asBoolean() && row.get("seconds").isNumber())
                .extracting(row -> row.get("by").asText())
                .containsExactly("generated programs", "the scenario library");
        assertThat(Invocation.of("faults", "--list", "--json").rows()).hasSizeGreaterThan(50);
    }

    @Test
    void aUsersFaultsAreTriedAndASurvivorFailsTheCommand() throws IOException {
        Path mine = Files.writeString(folder.resolve("mine.faults"), """
        fault real in reference breaks TERMINATES
        @ ReferenceMutator.java
        - storeData(index, value);
        + storeData(index, value + 1);

        fault harmless in reference
        @ ReferenceMutator.java
        - storeData(index, value);
        + storeData(index, +value);
        """);
        Invocation faults = Invocation.of("faults", "--file", mine);
        assertThat(faults.status()).isEqualTo(1);
        assertThat(faults.out())
                .containsPattern("harmless in reference +SURVIVED")
                .contains("Caught 1 of 2");
        Files.writeString(mine, Files.readString(mine).replace("harmless in reference", "harmless in refrence"));
        assertThat(Invocation.of("faults", "--file", mine).err()).contains("unknown collector, 'refrence'");
    }

    @Test
    void aFaultInAnOutsideCollectorEditsItsSourceInMemory() throws IOException {
        Path example = Path.of(System.getProperty("gcref.root"), "models/examples/mark-sweep/src/main");
        Path classes = Files.createDirectory(folder.resolve("classes"));
        try (Stream<Path> sources = Files.list(example.resolve("java/example/marksweep"))) {
            assertThat(PatchedBuild.compiler()
                            .run(
                                    null,
                                    null,
                                    null,
                                    Stream.concat(Stream.of("-proc:none", "-d", classes), sources)
                                            .map(Object::toString)
                                            .toArray(String[]::new)))
                    .isZero();
            Files.copy(
                    example.resolve("java/example/marksweep/MarkSweepCollector.java"),
                    folder.resolve("MarkSweepCollector.java"));
        }
        Path mine = Files.writeString(
                folder.resolve("mine.faults"),
                "fault boasts in mark-sweep\n@ MarkSweepCollector.java\n- Layout.UNMOVED\n+ Layout.SLIDING\n");
        Invocation faults = Invocation.of(
                "faults", "--file", mine, "--classpath", classes + File.pathSeparator + example.resolve("resources"));
        assertThat(faults.status()).as("%s", faults).isZero();
        assertThat(faults.out()).contains("EXACT-LAYOUT");
    }

    @Test
    void selectWritesWhatEachGroupCostsAndCatches() throws IOException {
        Invocation select = Invocation.of(
                "select", "--json", "--collector", "reference", "--seeds", 1, "--mutants", 1, "--output", folder);
        assertThat(select.status()).as("%s", select).isZero();
        assertThat(select.rows().get(0).get("kept").asInt())
                .isBetween(4, select.rows().get(0).get("groups").asInt() - 1);
        assertThat(folder.resolve("reference.tsv"))
                .content()
                .containsPattern("\tyes\t.*reference-cuts-data")
                .contains("\tno\t-");
    }

    @Test
    void auditShowsTheCounterexampleOrTheComment() {
        Invocation audit = Invocation.of(
                "audit", "--collector", "cheney", "--max-schedules", 500, "RootedMutator.load", "Safepoints.restart");
        assertThat(audit.status()).isZero();
        assertThat(audit.out())
                .containsPattern("BaseMutator.load: getAcquire to opaque +needed: NO-DATA-RACE")
                .contains("none found in", "Pairs with the CAS in enter", "1 of 2 orderings");
    }

    @Test
    void explainGivesStatementReasonChecksAndProofs() throws IOException {
        assertThat(Invocation.of("explain", "room-to-copy").out())
                .startsWith("ROOM-TO-COPY")
                .contains("every elided tail", "Reason: ", "Checks: ")
                .doesNotContain("Proved");
        assertThat(Invocation.of("explain", "clean-pages-closed", "--json")
                        .rows()
                        .get(0)
                        .get("proofs"))
                .extracting(proof ->
                        proof.get("file").asText() + " " + proof.get("memory").asText() + " " + proof.get("tied"))
                .containsExactly("barrier.smt2 release-acquire true", "marking.smt2 sc false");
    }

    @Test
    void explainEndsWithACounterexampleThatRuns() {
        assertThat(Invocation.of("explain", "remembered-set-complete").out())
                .contains("no-write-barrier", "    collect minor")
                .endsWith("run it: ./gcref explain REMEMBERED-SET-COMPLETE --run\n\n");
        Invocation run = Invocation.of("explain", "REMEMBERED-SET-COMPLETE", "--run");
        assertThat(run.status()).isZero();
        assertThat(run.out()).contains("REMEMBERED-SET-COMPLETE is violated");
        assertThat(Invocation.of("explain", "--run").err()).contains("--run takes the name of an invariant");
    }

    @Test
    void explainListsWhatAppliesToACollectorAndWhatTheRestWouldTake() throws IOException {
        assertThat(Invocation.of("explain", "--collector", "appel", "--json").rows())
                .hasSize(Invariant.values().length)
                .extracting(row -> row.get("invariant").asText() + " " + row.get("applies") + " " + row.get("needs"))
                .contains("REMEMBERED-SET-COMPLETE true null", "AGE-FOLLOWS-POLICY false \"Guarantees.withAging\"");
    }

    @Test
    void exploreSaysWhatItCovered() throws IOException {
        Path race = file("race.gc", "x = mutable 0 1; thread; x:0 = 1; end; thread; x:0 = 2; end");
        Invocation bounded = Invocation.of("explore", race, "--json", "--collector", "cheney", "--preemptions", 1);
        assertThat(bounded.status()).isZero();
        assertThat(bounded.rows().get(0).get("coverage").asText()).isEqualTo("bounded");
        assertThat(bounded.rows().get(0).get("schedules").asInt()).isGreaterThan(10);
        assertThat(Invocation.of("explore", race, "--collector", "cheney", "--samples", 3)
                        .out())
                .contains("3 schedules", "sampled");
        assertThat(Invocation.of("explore", race, "--collector", "reference").out())
                .contains("no race, since this collector runs its threads one after another");
        Invocation partial = Invocation.of("explore", race, "--collector", "cheney", "--max-schedules", 100);
        assertThat(partial.status()).isEqualTo(3);
        assertThat(partial.out()).contains("gave up at --max-schedules, complete to 0 preemptions");
    }

    @Test
    void exploreFindsTheScheduleThatFailsAndReplaysIt() throws IOException {
        Path race = file("race.gc", "x = mutable 0 1; thread; x:0 = 1; end; thread; x:0 = 2; end; expect x:0 == 2");
        Invocation found = Invocation.of("explore", race, "--json", "--collector", "cheney");
        assertThat(found.status()).isEqualTo(1);
        String token = found.rows().get(0).get("token").asText();

        Invocation again = Invocation.of("explore", race, "--collector", "cheney", "--replay", token);
        assertThat(again.status()).isEqualTo(1);
        assertThat(again.out()).contains("expected x:0 == 2, but found 1", "write x:0 -> 1", "thread 2");
        Invocation other = Invocation.of("explore", race, "--collector", "compact", "--replay", token);
        assertThat(other.status()).isEqualTo(2);
        assertThat(other.err()).contains("for another scenario, collector");
    }

    @Test
    void aCollectorThatCannotPinIsNamedAndTheOthersStillRun(@TempDir Path pins) throws IOException {
        Path file = Files.writeString(pins.resolve("pin.gc"), "p = pinned 0 1\ncollect\n");
        Invocation run = Invocation.of("run", file, "--collector", "cheney", "--collector", "parallel");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("pin.gc:1: cheney does not support pinning");
        assertThat(run.out()).containsPattern("parallel +pass");
    }
}
