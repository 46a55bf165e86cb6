package org.gcref.stress.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.gcref.concurrent.collectors.compact.CompactCollector;
import org.gcref.concurrent.collectors.parallel.ParallelCollector;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Mutator;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.stress.graphs.Shape;
import org.gcref.stress.programs.GcBench;
import org.gcref.stress.programs.Rebuild;
import org.gcref.stress.programs.Structure;
import org.gcref.stress.programs.Tree;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BenchTest {
    private static Timing time(Subject subject, Workload workload) {
        return Timing.of(List.of(new Fork(subject, workload, "")), 1, progress -> {})
                .get(0);
    }

    @ParameterizedTest
    @EnumSource(Garbage.class)
    void aForkedRunMeasuresEverySubject(Garbage garbage) {
        Subject subject = new Subject(new CompactCollector()).with("mark-stack", "0");
        assertThat(time(subject, Workload.tree(8, garbage, Crossover.THIRD)).nanos())
                .hasSize(12)
                .allMatch(nanos -> nanos > 0);
    }

    @Test
    void aDamagedTreeIsNoticed() {
        try (Heap heap = new CompactCollector().open(new HardwareMachine(), 200, Settings.DEFAULTS, HeapObserver.NONE);
                Mutator mutator = heap.attach(Tree.slots(4))) {
            Tree tree = new Tree(mutator, 4);
            tree.build(2);
            tree.verify();
            mutator.load(0, 0, 1);
            assertThatThrownBy(tree::verify).hasMessage("node 1 of the tree is damaged");
        }
    }

    @Test
    void theCrossoverIsSansoms() {
        assertThat(Crossover.residency(4)).isCloseTo(1.0 / 3, within(1e-9));
        assertThat(Crossover.residency(3)).isCloseTo(0.25, within(1e-9));
        assertThat(Crossover.residency(1.5)).isZero();
    }

    /** With a cost of 1 for each copied word and 4 for each compacted one, the curves cross where equation 7 says. */
    @Test
    void theEfficiencyCurvesCrossAtTheSameResidency() {
        DoubleFunction<List<Double>> leads = k -> Crossover.RESIDENCIES.stream()
                .map(residency -> Crossover.efficiency(0.5, residency, 1000, 1000)
                        - Crossover.efficiency(1, residency, 1000, (long) (1000 * k)))
                .toList();
        assertThat(Crossover.crossing(leads.apply(3)).orElseThrow()).isCloseTo(0.25, within(1e-9));
        assertThat(Crossover.crossing(leads.apply(1.5))).isEmpty();
    }

    @Test
    void gcBenchHasTheOriginalsSize() {
        assertThat(new GcBench(18).objects()).isEqualTo(15_333_863);
        assertThat(new GcBench(18).heapWords() * Long.BYTES).isEqualTo(64 << 20);
    }

    @Test
    void programsTakeTurnsInOneJvmAndKeepTheirOwnFigures() {
        List<Job> jobs = List.of(
                new Job(new GcBench(13), Map.of()),
                new Job(new Rebuild(Structure.BUSH, 5000, 1, 4), Map.of("nursery-words", "1000")));
        Timing timing = time(new Subject(new ParallelCollector()), Workload.jobs(jobs, 1, 2));
        assertThat(timing.part(1, 2).median("stops")).isGreaterThan(10);
        assertThat(timing.part(0, 2).nanos()).hasSize(2);
        assertThat(timing.part(0, 2).median("collectionNanos")).isPositive();
        assertThat(timing.part(0, 2).median("wordsCopied")).isPositive();
        assertThat(timing.part(0, 2).has("liveWords")).isFalse();
        assertThat(timing.part(1, 2).median("liveWords")).isGreaterThan(4000);
    }

    @Test
    void aTreeCanBeSharedOutAndOneListCannot() {
        Subject four =
                new Subject(new ParallelCollector()).with(Subject.WORKERS, "4").with("block-words", "256");
        assertThat(CheckedCounts.of(four, Shape.TREE.of(20_000), 1).workBalance())
                .isBetween(3.0, 4.0);
        assertThat(CheckedCounts.of(four, Shape.ALLOCATE.of(20_000), 1).workBalance())
                .isLessThan(3.0);
    }
}
