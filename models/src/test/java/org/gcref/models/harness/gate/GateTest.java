package org.gcref.models.harness.gate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.fuzz.Corpus;
import org.gcref.models.harness.run.FailureFiles;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.SmallHeaps;
import org.gcref.models.program.scenario.Library;
import org.gcref.models.program.scenario.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GateTest {
    static List<Subject> subjects() {
        return Fixtures.subjects();
    }

    /** The trials of {@code gcref check}; under the deep profile all of them, with larger counts. */
    @ParameterizedTest
    @MethodSource("subjects")
    void everyJudgePasses(Subject subject) {
        Gate gate = new Gate(
                new Runner(),
                Fixtures.DEEP ? Budget.all(Fixtures.SEED, 40_000, 4).withEffort(10_000) : Budget.quick(Fixtures.SEED));
        Gate.Report report = gate.check(subject);
        if (report.failed() != null) {
            throw FailureFiles.asTestFailure(gate.shrink(report.failed(), Duration.ofMinutes(1)), List.of());
        }
        assertThat(report.isConclusive()).isTrue();
        assertThat(report.passed())
                .containsOnlyKeys(Judge.values())
                .allSatisfy((judge, tally) -> assertThat(tally.trials() > 0)
                        .as("%s", judge)
                        .isEqualTo(subject.mayRace() || !judge.needsThreads()));
        assertThat(report.passed().get(Judge.LIBRARY).trials())
                .isGreaterThan(Library.scenarios().size() - 2);
        assertThat(report.passed().get(Judge.SMALL_HEAPS).trials())
                .isEqualTo(SmallHeaps.count(Fixtures.DEEP ? 4 : Budget.OBJECTS));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void theSmallHeapsAreAsManyAsBurnsidesLemmaSays(int size) {
        assertThat(SmallHeaps.count(size) - SmallHeaps.count(size - 1)).isEqualTo(Burnside.heaps(size) << size);
    }

    private static List<String> groups(Budget budget, Subject subject) {
        List<String> groups = new ArrayList<>();
        Stream.of(Judge.values())
                .forEach(judge -> new Gate(new Runner(), budget)
                        .trials(judge, subject)
                        .forEachRemaining(trial -> groups.add(trial.group().toString())));
        return groups;
    }

    @ParameterizedTest
    @MethodSource("subjects")
    void theDefaultTrialsAreThoseThatSelectChose(Subject subject) {
        Map<String, DefaultTrials.Entry> chosen = DefaultTrials.of(subject).groups();
        List<String> all = groups(Budget.all(1, Budget.PROGRAMS, Budget.OBJECTS), subject);
        assertThat(all).as("if a group has gone, run gcref select again").containsAll(chosen.keySet());
        assertThat(groups(Budget.quick(1), subject))
                .hasSizeLessThan(all.size())
                .isEqualTo(all.stream()
                        .filter(group ->
                                !chosen.containsKey(group) || chosen.get(group).runs())
                        .toList());
        assertThat(groups(Budget.quick(1).withPrograms(Budget.PROGRAMS), subject))
                .filteredOn(group -> group.startsWith("programs/"))
                .hasSize(Budget.PROGRAMS);
    }

    @Test
    void theShardsAddUpToTheWhole() {
        Subject subject = Fixtures.subject("reference");
        Budget budget = Budget.quick(7).withPrograms(50).withObjects(1);
        // The shards search from seeds of their own.
        Set<Judge> judges = EnumSet.range(Judge.LIBRARY, Judge.CORPUS);
        Gate.Report whole = new Gate(new Runner(), budget).check(subject, judges, (judge, work) -> {});
        List<Gate.Report> parts = IntStream.range(0, 3)
                .mapToObj(shard ->
                        new Gate(new Runner(), budget.withShard(shard, 3)).check(subject, judges, (judge, work) -> {}))
                .toList();
        assertThat(parts.stream().mapToLong(part -> part.total().collections()).sum())
                .isEqualTo(whole.total().collections());
        assertThat(parts.stream().map(part -> part.passed().get(Judge.PROGRAMS).trials()))
                .containsExactly(17L, 17L, 16L);
    }

    @Test
    void theProgressAddsUpToTheWork() {
        Subject subject = Fixtures.subject("reference");
        Gate gate = new Gate(new Runner(), Budget.quick(1).withEffort(20));
        DoubleAdder done = new DoubleAdder();
        gate.check(subject, Set.of(Judge.values()), (judge, work) -> done.add(work));
        assertThat(done.sum() / gate.work(subject, Set.of(Judge.values()))).isBetween(0.99, 1.001);
    }

    @Test
    void aCheckThatIsStoppedIsInconclusive() {
        AtomicBoolean stop = new AtomicBoolean();
        Gate.Report report = new Gate(
                        new Runner().until(stop::get), Budget.quick(1).withPrograms(Integer.MAX_VALUE))
                .check(
                        Fixtures.subject("reference"),
                        Set.of(Judge.PROGRAMS, Judge.SEARCH),
                        (judge, work) -> stop.set(true));
        assertThat(report.total().collections()).isPositive();
        assertThat(report.passed().values()).hasSize(2).noneMatch(Gate.Tally::finished);
        assertThat(report.isConclusive()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"library", "races"})
    void anIndexNamesEveryFile(String folder) throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/main/resources/org/gcref/models", folder))) {
            assertThat(files.map(file -> file.getFileName().toString()).filter(name -> name.endsWith(".gc")))
                    .containsExactlyInAnyOrderElementsOf(
                            (folder.equals("races") ? Library.races() : Library.scenarios())
                                    .stream().map(Scenario::name).toList());
        }
    }

    @ParameterizedTest
    @MethodSource("subjects")
    void aCorpusHasNoFileThatItsIndexLeavesOut(Subject subject) {
        String module = subject.name().equals("reference") ? "reference" : "concurrent";
        Path folder = Path.of("..", module, "src/main/resources/META-INF/gcref/corpus", subject.name());
        assertThat(Corpus.shippedWith(subject.collector()).inputs())
                .isNotEmpty()
                .hasSameSizeAs(Corpus.in(folder).inputs());
    }

    @ParameterizedTest
    @MethodSource("subjects")
    @EnabledIfSystemProperty(named = "gcref.deep", matches = "true")
    void theRacesPassWithTwoPreemptions(Subject subject) {
        assertThat(Fixtures.assertAllPass(new Runner(), Trials.races(subject, Search.of(2, 1))))
                .isGreaterThanOrEqualTo(Library.races().size());
    }
}
