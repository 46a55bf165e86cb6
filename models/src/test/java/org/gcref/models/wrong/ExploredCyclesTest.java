package org.gcref.models.wrong;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.models.explore.Search;
import org.gcref.models.judge.Subject;
import org.gcref.models.run.Failure;
import org.gcref.models.run.Outcome;
import org.gcref.models.run.Runner;
import org.gcref.models.run.Trial;
import org.gcref.spec.Collector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The explorer on wrong mostly-parallel collectors, at two preemptions under weak memory. */
class ExploredCyclesTest {
    private static Outcome explore(Collector collector, String race) {
        return new Runner()
                .run(new Trial<>(
                        new Subject(collector).forExploring(),
                        Fixtures.race(race, 256),
                        Search.of(2, Fixtures.DEEP ? 2 : 1)));
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                Arguments.of(CycleFaults.DIRTIES_FIRST, "dirty-neighbours.gc"),
                Arguments.of(CycleFaults.CLEARS_LAST, "dirty-neighbours.gc"),
                Arguments.of(CycleFaults.TORN_CLEAR, "dirty-neighbours.gc"),
                Arguments.of(CycleFaults.NO_FENCE, "dirty-neighbours.gc"),
                Arguments.of(CycleFaults.MISSES_DATA, "data-during-cycle.gc"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void theExplorerFinds(Fault fault, String race) {
        Outcome outcome = explore(fault.collector(), race);
        assertThat(outcome.failure()).isNotNull().extracting(Failure::invariant).isEqualTo(fault.invariant());
    }
}
