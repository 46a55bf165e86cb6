package org.gcref.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.gcref.concurrent.collectors.compact.CompactCollector;
import org.gcref.concurrent.collectors.dualmode.DualModeCollector;
import org.gcref.concurrent.policy.compact.Compactor;
import org.gcref.models.harness.gate.Registry;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.checking.CheckingMachine;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Subject;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Kind;
import org.gcref.spec.Layout;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.Settings;
import org.gcref.spec.Thresholds;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What compaction buys over copying, and what it costs. */
class CompactionTest {
    private static final int HEAP = 100_000;

    private static Outcome run(String collector, Probe probe, String text) {
        Subject subject = new Subject(Registry.load("").stream()
                .filter(each -> each.name().equals(collector))
                .findFirst()
                .orElseThrow());
        Scenario scenario = Scenario.parse("residency", List.of(("heap " + HEAP + ";" + text).split("[;\n]", -1)));
        return new Runner(Runner.DEFAULT_PATIENCE, probe).run(new Trial<>(subject, scenario));
    }

    /** Adds this percentage of the heap to a list, in cells of ten words. */
    private static String grow(String list, int percent) {
        return "repeat " + HEAP / 1000 * percent + ";" + list + " = immutable " + list + " : 1 2 3 4 5 6 7 8;end;";
    }

    /** Allocates as much garbage as the heap has words. */
    private static String churn() {
        return "repeat " + HEAP / 10 + "; junk = mutable 0 9; end;";
    }

    @ParameterizedTest
    @ValueSource(strings = {"compact", "dual-mode", "appel"})
    void itKeepsRunningWith95PercentLiveAndSurvivesBeingFull(String collector) {
        String running = grow("list", 95) + churn() + "drop junk; collect; expect live 9500;";
        String full = grow("more", 5) + "expect out-of-memory one = thunk; collect; expect live 10000;";
        String recovered = "drop more; one = thunk; expect list.0.0:7 == 8; collect";

        Outcome outcome = run(collector, Probe.NONE, running + full + recovered);

        assertThat(outcome.failure()).isNull();
        assertThat(outcome.census().liveWords()).isEqualTo(95_001);
        assertThat(run("cheney", Probe.NONE, running).failure().detail()).startsWith("out of memory");
    }

    /** A letter for each run of collections of one kind: C for copying and S for sliding. */
    private static String modes(String text) {
        StringBuilder modes = new StringBuilder();
        Probe probe = new Probe() {
            @Override
            public void collected(Scope scope, Layout layout, Census census) {
                modes.append(layout == Layout.SLIDING ? 'S' : 'C');
            }
        };
        assertThat(run("dual-mode", probe, text).failure()).isNull();
        assertThat(modes.length()).isGreaterThan(10);
        return modes.toString().replaceAll("(.)\\1+", "$1");
    }

    @Test
    void dualModeFollowsResidencyUpAndDown() {
        String wave = grow("peak", 70) + churn().repeat(2) + "drop peak;" + churn().repeat(2);
        assertThat(modes(grow("base", 5) + churn() + wave + wave)).isEqualTo("CSCSC");
    }

    @Test
    void dualModeDoesNotOscillateAroundTheCrossover() {
        Thresholds thresholds = new DualModeCollector()
                .guarantees(Settings.DEFAULTS)
                .thresholds()
                .orElseThrow();
        int crossover = (thresholds.copyBelow() + thresholds.compactAbove()) / 2;
        String hover =
                grow("base", crossover - 1) + "repeat 10;" + grow("swing", 2) + "collect; drop swing; collect; end";

        assertThat(modes(hover)).isEqualTo("C");
        assertThat(modes(grow("peak", 60) + "collect;" + hover.replace("repeat 10;", "drop peak; repeat 10;")))
                .isEqualTo("CS");
    }

    /** Counts memory accesses, which unlike seconds are the same on every machine. */
    private static double accessesPerLiveWord(int liveWords, Consumer<Mutator> build, Consumer<Mutator> verify) {
        CheckingMachine machine = new CheckingMachine(0, step -> {});
        Settings noStack = Settings.DEFAULTS.with(Compactor.MARK_STACK, "0");
        try (Heap heap = new CompactCollector().open(machine, liveWords + 1, noStack, HeapObserver.NONE);
                Mutator mutator = heap.attach(2)) {
            // One dead word at the bottom makes everything move.
            assertThat(mutator.allocateMutable(1, 0, 0)).isTrue();
            build.accept(mutator);
            mutator.copy(1, Mutator.NULL);
            machine.progress();
            mutator.collect(Scope.FULL);
            double accesses = machine.accesses();
            verify.accept(mutator);
            return accesses / liveWords;
        }
    }

    private static double listCost(int cells) {
        return accessesPerLiveWord(
                4 * cells,
                mutator -> assertThat(IntStream.range(0, cells)
                                .allMatch(cell -> mutator.allocate(
                                        0, Kind.IMMUTABLE, new int[] {0, Mutator.NULL}, new long[] {cell})))
                        .isTrue(),
                mutator -> assertThat(IntStream.range(0, cells).allMatch(cell -> {
                            long number = mutator.loadData(0, 0);
                            mutator.load(0, 0, 0);
                            return number == cells - 1 - cell;
                        }))
                        .isTrue());
    }

    /** Each element points back, so marking descends from the array and returns to it once for every field. */
    private static double arrayCost(int fields) {
        return accessesPerLiveWord(
                1 + 4 * fields,
                mutator -> {
                    assertThat(mutator.allocateMutable(0, fields, 0)).isTrue();
                    for (int field = 0; field < fields; field++) {
                        assertThat(mutator.allocate(1, Kind.IMMUTABLE, new int[] {0}, new long[] {field}))
                                .isTrue();
                        mutator.store(0, field, 1);
                    }
                },
                mutator -> assertThat(IntStream.range(0, fields).allMatch(field -> {
                            mutator.load(1, 0, field);
                            return mutator.loadData(1, 0) == field;
                        }))
                        .isTrue());
    }

    @Test
    void withoutAStackAListThroughItsFirstFieldTakesLinearWork() {
        assertThat(listCost(Boolean.getBoolean("gcref.deep") ? 10_000_000 : 200_000))
                .isCloseTo(listCost(10_000), within(0.1));
    }

    @Test
    void withoutAStackAWideArrayTakesLinearWork() {
        assertThat(arrayCost(200_000)).isCloseTo(arrayCost(10_000), within(0.1));
    }
}
