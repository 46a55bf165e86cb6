package org.gcref.models.harness.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.instrument.ChangedLines;
import org.gcref.models.harness.instrument.ChangedMethods;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.Work;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.mutation.faults.Fault;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.mutation.patch.Sources;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.mutate.Boundaries;
import org.gcref.models.program.mutate.Dimension;
import org.gcref.models.program.mutate.Footprint;
import org.gcref.models.program.mutate.Programs;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Guarantees;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("patched")
class FuzzerTest {
    private static final Runner RUNNER = new Runner();

    private static Fuzzer fuzzer(Subject subject) {
        return new Fuzzer(subject, Corpus.shippedWith(subject.collector()), ChangedLines.NONE, Fixtures.SEED);
    }

    private static Subject edited(String collector, String file, String old, String replacement) {
        Fault fault = new Fault(
                "edit",
                "test",
                collector,
                Optional.empty(),
                OptionalInt.empty(),
                "",
                List.of(new Fault.Edit(file, old, replacement)));
        return PatchedBuild.of(fault.apply(Sources.all())).rebuild(Fixtures.subject(collector));
    }

    private static List<Object> history(Runner runner) {
        Fuzzer fuzzer = new Fuzzer(Fixtures.subject("local-heaps"), Corpus.EMPTY, ChangedLines.NONE, Fixtures.SEED);
        List<Object> history = new ArrayList<>();
        assertThat(fuzzer.search(Work.SECOND).run(runner, (outcome, work) -> history.add(work)))
                .isEmpty();
        history.add(fuzzer.kept(Long.MAX_VALUE));
        return history;
    }

    @Test
    void aSeedGivesTheSameSearchOnOneCoreAsOnAll() {
        // A runner with a probe has one thread.
        assertThat(history(RUNNER))
                .hasSizeGreaterThan(100)
                .isEqualTo(history(new Runner(Runner.DEFAULT_PATIENCE, new Probe() {})));
    }

    @Test
    void theFocusIsTheOneMethodThatDiffersFromThoseOfTheCorpus() {
        Subject sound = Fixtures.subject("cheney");
        Corpus known = fuzzer(sound).kept(0);
        Subject changed = edited(
                "cheney", "SpinLock.java", "words.setRelease(STATE, FREE);", "\n\nwords.setVolatile(STATE, FREE);");
        assertThat(new Fuzzer(sound, known, ChangedLines.NONE, 1).focus()).isEmpty();
        assertThat(new Fuzzer(changed, known, ChangedLines.NONE, 1).focus())
                .singleElement()
                .satisfies(method -> assertThat(method.sites().values()).containsExactly("SpinLock.unlock+0"));
        assertThat(ChangedMethods.of(sound.collector(), known.methods())).isEmpty();
        assertThat(ChangedMethods.of(changed.collector(), known.methods()))
                .singleElement()
                .asString()
                .matches("SpinLock.java:\\d+-\\d+");
    }

    /** Each needs a size or a count that no scenario has, and that only its own constant suggests. */
    @ParameterizedTest
    @ValueSource(strings = {"size == 777 ? size - 1 : size", "Math.abs((short) size)", "100 * size / 100"})
    void aBugAtABoundaryIsFound(String size) {
        Subject faulty = edited(
                "cheney",
                "BreadthFirstCopier.java",
                "memory.copy(pointer, copy, size);",
                "memory.copy(pointer, copy, " + size + ");");
        assertThat(new Gate(RUNNER, Budget.quick(Fixtures.SEED))
                        .check(faulty, Set.of(Judge.BOUNDARIES, Judge.SEARCH), (judge, work) -> {})
                        .failed())
                .isNotNull();
    }

    @Test
    void aRaceThatItFindsReplaysWithoutTheProbes() {
        Subject faulty = Fixtures.faulty("last-spark-twice");
        Runner.Result<Scenario> failed = fuzzer(faulty)
                .searchRaces(50_000)
                .run(RUNNER, (outcome, work) -> {})
                .orElseThrow();
        Finding found = Finding.of(failed.trial(), failed.outcome());
        Trial<Scenario> replay = new Trial<>(
                new Subject(faulty.collector(), found.trial().subject().settings()),
                Scenario.parse("saved", found.trial().program().lines()),
                Search.of(2, 2).replaying(found.schedule().token()));
        assertThat(RUNNER.run(replay).failure()).isEqualTo(found.failure());
    }

    @Test
    void aSavedCorpusShowsAllThatTheSearchSaw(@TempDir Path folder) throws IOException {
        Subject subject = Fixtures.subject("appel");
        Fuzzer first = new Fuzzer(subject, Corpus.EMPTY, ChangedLines.NONE, Fixtures.SEED);
        AtomicLong trials = new AtomicLong();
        first.search(Work.SECOND / 2).run(RUNNER, (outcome, work) -> trials.incrementAndGet());
        first.save(folder, Integer.MAX_VALUE, Long.MAX_VALUE);
        Fuzzer second = new Fuzzer(subject, Corpus.in(folder), ChangedLines.NONE, 0);
        second.replay(any -> true).run(RUNNER, (outcome, work) -> {});
        assertThat(second.features()).isEqualTo(first.features()).isGreaterThan(1000);
        assertThat(second.corpus().inputs()).hasSizeLessThan((int) trials.get() / 2);
        assertThat(second.focus()).isEmpty();
    }

    @Test
    void savingDeletesOnlyWhatTheSearchWroteAndNobodyEdited(@TempDir Path folder) throws IOException {
        List<Input> inputs = Stream.of("collect", "collect minor")
                .map(line -> new Input(List.of(line), 64, Map.of(), 1, Optional.empty()))
                .toList();
        Corpus.write(folder, inputs, List.of());
        Path edited = Path.of(Corpus.in(folder).inputs().get(0).name());
        Files.writeString(edited, "x = thunk\n", StandardOpenOption.APPEND);
        Path own = Files.writeString(folder.resolve("0123abcd.gc"), "collect\n");
        Corpus.write(folder, List.of(), List.of());
        try (Stream<Path> left = Files.list(folder)) {
            assertThat(left).containsExactlyInAnyOrder(edited, own, folder.resolve("index.txt"));
        }
    }

    /** Mistakes are allowed in these programs, so a statement that was one would do nothing, unnoticed. */
    @ParameterizedTest
    @ValueSource(strings = {"parallel", "mostly-parallel"})
    void diamondsAndHidingRunWithoutAMistakeBeforeTheirThreads(String collector) {
        Subject subject = Fixtures.subject(collector);
        Programs programs = new Programs(
                new SplittableRandom(Fixtures.SEED), subject.guarantees(), new Boundaries(List.of(), List.of()));
        for (int variant = 0; variant < 100; variant++) {
            List<String> body = variant % 2 == 0 ? programs.diamond() : programs.hiding();
            Scenario alone = Scenario.parse(
                    "alone",
                    Stream.concat(
                                    Stream.of("heap 4096", "f = null", "b = null"),
                                    body.stream().takeWhile(line -> !line.equals("thread")))
                            .toList());
            assertThat(RUNNER.run(new Trial<>(subject, alone, OptionalLong.of(variant)))
                            .failure())
                    .as("%s", body)
                    .isNull();
        }
    }

    @Test
    void everyDimensionGivesAProgramThatUsesItsCount() {
        Guarantees guarantees = Fixtures.subject("mostly-parallel").guarantees();
        Programs programs =
                new Programs(new SplittableRandom(Fixtures.SEED), guarantees, new Boundaries(List.of(), List.of()));
        assertThat(Dimension.of(guarantees)).containsExactly(Dimension.values());
        for (Dimension dimension : EnumSet.complementOf(EnumSet.of(Dimension.EXCESS_WORDS))) {
            for (int variant = 0; variant < 20; variant++) {
                List<String> body = programs.scaled(dimension, 200);
                assertThat(Programs.scenario("scaled", 4096, body).suits(guarantees))
                        .isTrue();
                assertThat(Footprint.of(body).words() + Footprint.of(body).statements())
                        .as("%s", body)
                        .isGreaterThan(190);
            }
        }
    }
}
