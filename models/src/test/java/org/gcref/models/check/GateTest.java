package org.gcref.models.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.models.explore.Search;
import org.gcref.models.judge.Subject;
import org.gcref.models.run.Runner;
import org.gcref.models.scenario.Library;
import org.gcref.models.scenario.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GateTest {
    static List<Subject> subjects() {
        return Fixtures.subjects();
    }

    @ParameterizedTest
    @MethodSource("subjects")
    void theLibraryPasses(Subject subject) {
        assertThat(Fixtures.assertAllPass(new Runner(), Trials.library(subject, Fixtures.SEED)))
                .isGreaterThan(3L * Library.scenarios().size());
    }

    @ParameterizedTest
    @MethodSource("subjects")
    void everySmallHeapPasses(Subject subject) {
        int objects = Fixtures.DEEP ? 4 : 3;
        long expected = IntStream.rangeClosed(1, objects)
                .mapToLong(size -> Burnside.heaps(size) << size)
                .sum();
        assertThat(Fixtures.assertAllPass(new Runner(), Trials.smallHeaps(subject, Fixtures.SEED, objects)))
                .isEqualTo(expected);
    }

    @Test
    void theShardsAddUpToTheWhole() {
        Subject subject = Fixtures.subject("reference");
        Gate.Report whole = new Gate(new Runner(), new Budget(7, 50, 1)).check(subject, judge -> {});
        List<Gate.Report> parts = IntStream.range(0, 3)
                .mapToObj(shard -> new Gate(new Runner(), new Budget(7, 50, 1, shard, 3)).check(subject, judge -> {}))
                .toList();

        assertThat(parts.stream().mapToLong(Gate.Report::collections).sum()).isEqualTo(whole.collections());
        assertThat(parts.stream().map(part -> part.passed().get(Gate.Judge.PROGRAMS)))
                .containsExactly(17L, 17L, 16L);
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
    void theExplorerFindsNoRace(Subject subject) {
        Search search = Fixtures.DEEP ? Search.of(2, 1) : Trials.QUICK_SEARCH;
        assertThat(Fixtures.assertAllPass(new Runner(), Trials.races(subject, search)))
                .isGreaterThanOrEqualTo(Library.races().size());
        int programs = Fixtures.DEEP ? 1000 : 20;
        assertThat(Fixtures.assertAllPass(new Runner(), Trials.sampledPrograms(subject, Fixtures.SEED, programs)))
                .isEqualTo(programs);
        int melees = Fixtures.DEEP ? 20_000 : 250;
        assertThat(Fixtures.assertAllPass(new Runner(), Trials.sampledMelees(subject, Fixtures.SEED, melees)))
                .isEqualTo(melees);
        assertThat(Fixtures.assertAllPass(new Runner(), Trials.sampledRaces(subject, Fixtures.SEED)))
                .isGreaterThan(Library.races().size());
    }
}
