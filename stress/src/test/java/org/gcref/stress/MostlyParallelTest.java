package org.gcref.stress;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.concurrent.collectors.mostlyparallel.MostlyParallelCollector;
import org.gcref.concurrent.collectors.mostlyparallelcopying.MostlyParallelCopyingCollector;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.checking.CheckingMachine;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Subject;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.reference.Node;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.HeapView;
import org.gcref.spec.Kind;
import org.gcref.spec.Layout;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.stress.graphs.Graph;
import org.gcref.stress.graphs.LoadedGraph;
import org.gcref.stress.graphs.Shape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the judges cannot ask of every collector: the policies of the two that run beside the mutators. */
class MostlyParallelTest {
    private static final Subject MARKING = new Subject(new MostlyParallelCollector());
    private static final Subject COPYING = new Subject(new MostlyParallelCopyingCollector());

    /** What a run announced, and the words in use as each collection began. */
    private static final class History implements Probe {
        private final List<String> steps = new ArrayList<>();
        private final List<Long> used = new ArrayList<>();
        private final List<Scope> scopes = new ArrayList<>();

        @Override
        public void step(String step) {
            steps.add(step);
        }

        @Override
        public void collecting(List<Node> roots, List<Node> live, HeapView view) {
            used.add(view.regions().stream()
                    .filter(region -> region.use() == Region.Use.OBJECTS)
                    .mapToLong(Region::words)
                    .sum());
        }

        @Override
        public void collected(Scope scope, Layout layout, Census census) {
            scopes.add(scope);
        }
    }

    private static History run(Subject subject, String text) {
        History history = new History();
        Scenario scenario = Scenario.parse("test", List.of(text.split("[;\n]", -1)));
        assertThat(new Runner(Runner.DEFAULT_PATIENCE, history)
                        .run(new Trial<>(subject, scenario, OptionalLong.of(1)))
                        .failure())
                .isNull();
        return history;
    }

    @Test
    void marksAreStickyUntilAFullCycle() {
        History history = run(MARKING, """
                heap 4096; old = mutable 0 2; young = mutable 0 4; drop young; collect minor
                drop old; collect minor; collect; collect""");
        assertThat(history.used).containsExactly(8L, 3L, 3L, 0L);
    }

    @ParameterizedTest
    @CsvSource({"false, 1, 3", "true, 1, 5", "true, 2, 3"})
    void onlyTheConservativeOptionKeepsWhatADataWordLooksLike(String conservative, int word, long kept) {
        History history = run(
                MARKING.with("conservative", conservative),
                "heap 4096; first = mutable 0 1; holder = immutable null : " + word + "; drop first; collect; collect");
        assertThat(history.used.get(1)).isEqualTo(kept);
    }

    @ParameterizedTest
    @CsvSource({"2, true", "3, false"})
    void aBlockThatIsThreeQuartersFullIsNotAllocatedFrom(int survivors, boolean reused) {
        try (Heap heap = MARKING.collector().open(new HardwareMachine(), 256, Settings.DEFAULTS, HeapObserver.NONE);
                Mutator mutator = heap.attach(4)) {
            // A block of eight words has four of these.
            IntStream.range(0, survivors).forEach(slot -> mutator.allocateMutable(slot, 1, 0));
            mutator.collect(Scope.FULL);
            mutator.allocateMutable(3, 1, 0);
            assertThat(mutator.peek(3)).isEqualTo(reused ? 1 + 2 * survivors : 9);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 7})
    void objectsOfOneSizeFillEightyPercent(int dataWords) {
        int cells = 80_000 / (2 + dataWords);
        run(
                MARKING,
                "heap 100000; repeat " + cells + "; l = immutable l :" + " 1".repeat(dataWords)
                        + "; junk = thunk; end; drop junk; collect; expect live " + cells);
    }

    @Test
    void theDaemonRunsAFullCycleWhenApparentlyLiveDataHasGrown() {
        History history = run(MARKING, "heap 20000; repeat 12; drop l; repeat 1500; l = immutable l; end; end");
        assertThat(history.steps).contains("cycle.full-due").doesNotContain("cycle.all-stopped");
        assertThat(Collections.frequency(history.scopes, Scope.MINOR))
                .isGreaterThan(Collections.frequency(history.scopes, Scope.FULL));
    }

    /** The statistics of a mutator's work on the checking machine, where the seed fixes the schedule. */
    private static Map<String, Number> statistics(Subject subject, int heapWords, Consumer<Mutator> work) {
        Map<String, Number> figures = new HashMap<>();
        CheckingMachine machine = new CheckingMachine(1, step -> {});
        try (Heap heap = subject.collector().open(machine, heapWords, subject.settings(), HeapObserver.NONE);
                Mutator mutator = heap.attach(3)) {
            work.accept(mutator);
            mutator.inspect(() -> figures.putAll(heap.statistics()));
        }
        return figures;
    }

    private static void allocateGarbage(Mutator mutator, int objects, int dataWords) {
        for (int object = 0; object < objects; object++) {
            assertThat(mutator.allocateMutable(1, 1, dataWords)).isTrue();
        }
    }

    /**
     * An eighth of the words are live, in 31 blocks of 32, so the other free words are of use to one size of object only. The
     * garbage is of that size, of another, and of two blocks.
     */
    @ParameterizedTest
    @CsvSource({"true, 2, 4000, 16", "true, 6, 1000, 36", "true, 60, 100, 36", "false, 6, 1000, 30"})
    void cyclesStayConcurrentWhenTheLiveDataIsScattered(String partial, int dataWords, int objects, int mostCycles) {
        Subject subject = MARKING.with("page-words", "32").with("partial-cycles", partial);
        Map<String, Number> figures = statistics(subject, 512 * 32, mutator -> {
            int cells = 496 * 8;
            for (int cell = 0; cell < cells; cell++) {
                int list = cell % 8 == 0 ? 0 : 2;
                assertThat(mutator.allocate(list, Kind.IMMUTABLE, new int[] {list}, new long[2]))
                        .isTrue();
            }
            mutator.copy(2, Mutator.NULL);
            mutator.collect(Scope.FULL);
            allocateGarbage(mutator, objects, dataWords);
        });
        assertThat(figures).containsEntry("stoppedCycles", 0L).containsEntry("concurrentCycles", figures.get("cycles"));
        assertThat(figures.get("cycles").intValue()).isBetween(mostCycles / 2, mostCycles);
    }

    @ParameterizedTest
    @MethodSource("both")
    void theStatisticsTellStoppedCyclesFromConcurrentOnes(Subject subject) {
        Consumer<Mutator> work = mutator -> {
            mutator.collect(Scope.FULL);
            mutator.collect(Scope.MINOR);
            assertThat(mutator.allocateMutable(0, 0, 1003)).isFalse();
        };
        assertThat(statistics(subject, 1004, work))
                .containsEntry("concurrentCycles", 2L)
                .containsEntry("stoppedCycles", 1L);
        assertThat(statistics(subject.with("mode", "stop-the-world"), 1004, work))
                .containsEntry("concurrentCycles", 0L)
                .containsEntry("stoppedCycles", 3L);
    }

    @Test
    void withoutPartialCyclesEveryCycleIsFullAndConcurrent() {
        Map<String, Number> figures = statistics(MARKING.with("partial-cycles", "false"), 4096, mutator -> {
            mutator.collect(Scope.MINOR);
            allocateGarbage(mutator, 2000, 6);
        });
        assertThat(figures.get("cycles").intValue()).isBetween(5, 9);
        assertThat(figures)
                .containsEntry("fullCycles", figures.get("cycles"))
                .containsEntry("concurrentCycles", figures.get("cycles"));
    }

    /** The tree is under a mutable object, and is traced in a pass beside the mutators, or else in the final stop. */
    @ParameterizedTest
    @CsvSource({"1, 5, 2, ''", "3, 4096, 2, ''", "3, 5, 2, phase.clean", "3, 5, 0, phase.stop"})
    void helpersAreCalledOnlyForALongTrace(String workers, String quantum, String passes, String phases) {
        History history = run(
                MARKING.with("workers", workers)
                        .with("quantum", quantum)
                        .with("cleaning-passes", passes)
                        .with("registers", "0"),
                "heap 20000; box = mutable 1 0; collect; repeat 100; l = immutable box; r = immutable box;"
                        + " t = immutable l r t; end; box.0 = t; drop l r t; collect minor");
        Set<String> helped = new TreeSet<>();
        String phase = "";
        for (String step : history.steps) {
            phase = step.startsWith("phase.") ? step : phase;
            if (step.equals("markers.round")) {
                helped.add(phase);
            }
        }
        assertThat(String.join(" ", helped)).isEqualTo(phases);
        assertThat(history.steps.contains("termination.resumed")).isEqualTo(!phases.isEmpty());
    }

    /** The garbage lies below the old data, and no block is free. */
    @ParameterizedTest
    @EnumSource(Scope.class)
    void anAllocationDoesNotSweepTheOldDataToFindACell(Scope scope) {
        CheckingMachine machine = new CheckingMachine(0, step -> {});
        Settings settings =
                MARKING.with("page-words", "8").with("mode", "stop-the-world").settings();
        try (Heap heap = MARKING.collector().open(machine, 8 * 512, settings, HeapObserver.NONE);
                Mutator mutator = heap.attach(2)) {
            for (int cell = 0; cell < 2 * 512; cell++) {
                int list = cell < 2 ? 1 : 0;
                mutator.allocate(list, Kind.IMMUTABLE, new int[] {list}, new long[2]);
            }
            mutator.copy(1, Mutator.NULL);
            mutator.collect(Scope.FULL);
            mutator.allocateMutable(1, 1, 2);
            mutator.copy(1, Mutator.NULL);
            mutator.collect(scope);
            machine.progress();
            assertThat(mutator.allocateMutable(1, 1, 2)).isTrue();
            assertThat(machine.accesses()).isLessThan(200);
        }
    }

    @ParameterizedTest
    @CsvSource({"TREE, false", "LISTS, false", "RANDOM, true"})
    void theMarkerLoadsAheadOnlyWhereObjectsAreFarApart(Shape shape, boolean loadsAhead) {
        Set<String> steps = new TreeSet<>();
        Graph graph = shape.of(8000);
        Subject subject = MARKING.with("mode", "stop-the-world");
        Heap heap = subject.collector()
                .open(new CheckingMachine(0, steps::add), 200_000, subject.settings(), HeapObserver.NONE);
        try (LoadedGraph loaded = LoadedGraph.load(graph, heap, () -> {})) {
            steps.clear();
            loaded.mutator().collect(Scope.FULL);
            assertThat(steps.contains("mark.batches")).isEqualTo(loadsAhead);
            loaded.verify(subject.guarantees());
        }
    }

    static Stream<Subject> both() {
        return Stream.of(MARKING, COPYING);
    }

    /** Each object costs the mutator a few steps, and the collector has thousands to take. */
    @ParameterizedTest
    @MethodSource("both")
    void aMutatorThatOutrunsTheCollectorIsSlowedAndNeverRefused(Subject subject) {
        int live = subject.equals(MARKING) ? 24_000 : 8_000;
        History history = run(
                subject,
                "heap 40000; repeat " + live / 2
                        + "; l = immutable l; end; repeat 1500; junk = mutable 0 127; end; drop junk; collect; expect live "
                        + live / 2);
        assertThat(Collections.frequency(history.steps, "pacer.slowed"))
                .isGreaterThan(10 * Collections.frequency(history.steps, "pacer.exhausted"))
                .isGreaterThan(20);
    }

    @ParameterizedTest
    @MethodSource("both")
    void fourRealThreadsAtTheEdgeOfTheShareAreNeverRefused(Subject subject) {
        int live = subject.equals(MARKING) ? 79_000 : 29_800;
        String threads = "thread; repeat 50000; junk = mutable 1 14; end; end;".repeat(4);
        Scenario scenario = Scenario.parse(
                "test",
                List.of(("heap 100000; repeat " + live / 8 + "; l = immutable l : 1 2 3 4 5 6; end;" + threads)
                        .split(";", -1)));
        Outcome outcome = new Runner().run(new Trial<>(subject, scenario));
        assertThat(outcome.failure()).isNull();
        assertThat(outcome.collections()).isGreaterThan(50);
    }

    @ParameterizedTest
    @CsvSource({"64, true", "100000, false"})
    void cleanRootPagesAreNotScannedAgain(int registers, boolean cheap) {
        CheckingMachine machine = new CheckingMachine(0, step -> {});
        Settings settings =
                MARKING.with("registers", Integer.toString(registers)).settings();
        try (Heap heap = MARKING.collector().open(machine, 4096, settings, HeapObserver.NONE);
                Mutator mutator = heap.attach(100_000)) {
            mutator.allocateMutable(99_999, 0, 0);
            mutator.collect(Scope.FULL);
            machine.progress();
            mutator.collect(Scope.MINOR);
            assertThat(machine.accesses() < 10_000).isEqualTo(cheap);
        }
    }

    @ParameterizedTest
    @MethodSource("both")
    void whatOnlyTheTablesKeepIsTracedBeforeTheFinalStop(Subject subject) {
        CheckingMachine machine = new CheckingMachine(0, step -> {});
        HeapObserver stop = new HeapObserver() {
            @Override
            public void beforeFinalStop(Scope scope) {
                machine.progress();
            }
        };
        try (Heap heap = subject.collector().open(machine, 200_000, subject.settings(), stop);
                Mutator mutator = heap.attach(3)) {
            mutator.allocateMutable(1, 0, 0);
            for (IntConsumer keep : List.<IntConsumer>of(
                    mutator::spark, mutator::makeStable, list -> mutator.allocateWeak(2, 1, list))) {
                IntStream.range(0, 2000)
                        .forEach(cell -> mutator.allocate(0, Kind.IMMUTABLE, new int[] {0}, new long[0]));
                keep.accept(0);
                mutator.copy(0, Mutator.NULL);
            }
            mutator.collect(Scope.FULL);
            assertThat(machine.accesses()).isLessThan(2000);
        }
    }
}
