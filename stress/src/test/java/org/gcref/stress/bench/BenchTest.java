package org.gcref.stress.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import org.gcref.concurrent.compact.CompactCollector;
import org.gcref.concurrent.localheaps.LocalHeapsCollector;
import org.gcref.concurrent.marksweep.MostlyParallelCollector;
import org.gcref.models.judge.Subject;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Mutator;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.HardwareMachine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BenchTest {
    @ParameterizedTest
    @EnumSource(Garbage.class)
    void aForkedRunMeasuresEverySubject(Garbage garbage) {
        List<Subject> subjects = List.of(new Subject(new CompactCollector()).with("mark-stack", "0"));
        assertThat(new Bench(Workload.tree(8, garbage), 1, "").run(subjects, progress -> {}))
                .singleElement()
                .matches(timing -> timing.medianNanos() > 0 && timing.subject().equals(subjects.get(0)));
    }

    @Test
    void pausesAreCountedAndOrdered() {
        Subject stopped = new Subject(new MostlyParallelCollector()).with("mode", "stop-the-world");
        Bench.Timing timing = new Bench(Workload.pauses(2, true), 1, "")
                .run(List.of(stopped), progress -> {})
                .get(0);
        assertThat(timing.median("cycles")).isGreaterThan(20);
        assertThat(Stream.of("p50Nanos", "p90Nanos", "p99Nanos", "p100Nanos")
                        .map(timing::median)
                        .toList())
                .isSorted();
    }

    /** The benchmark checks its own result, and the run fails if that is wrong. */
    @ParameterizedTest
    @EnumSource(SparkProgram.class)
    void aSparkProgramSharesItsTasks(SparkProgram program) {
        List<Subject> subjects = List.of(new Subject(new LocalHeapsCollector()));
        assertThat(new Bench(Workload.sparks(program, 6, 3), 1, "")
                        .run(subjects, progress -> {})
                        .get(0)
                        .median("wordsGlobalised"))
                .isGreaterThanOrEqualTo(3 * 36);
    }

    @Test
    void theQueensAreCountedRightly() {
        assertThat(SparkProgram.QUEENS.expected(8)).isEqualTo(92);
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
        assertThat(Comparisons.crossoverResidency(4)).isCloseTo(1.0 / 3, within(1e-9));
        assertThat(Comparisons.crossoverResidency(3)).isCloseTo(0.25, within(1e-9));
        assertThat(Comparisons.crossoverResidency(1.5)).isZero();
    }
}
