package org.gcref.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.gcref.concurrent.collectors.parallel.ParallelCollector;
import org.gcref.models.harness.gate.Registry;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.checking.CheckingMachine;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Collector;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.MisuseException;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.HardwareMachine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a burst has made large must not stay so. Work is counted in accesses, which are the same on every machine. */
class BurstTest {
    private static final int BURST = 5000;

    static List<Collector> collectors() {
        return Registry.load("").stream()
                .filter(collector -> collector.guarantees(Settings.DEFAULTS).threads())
                .toList();
    }

    private static long workOfACollection(CheckingMachine machine, Mutator mutator) {
        mutator.collect(Scope.FULL);
        mutator.collect(Scope.FULL);
        machine.progress();
        mutator.collect(Scope.FULL);
        return machine.accesses();
    }

    @ParameterizedTest
    @MethodSource("collectors")
    void afterABurstACollectionCostsWhatItDidBefore(Collector collector) {
        CheckingMachine machine = new CheckingMachine(1, step -> {});
        machine.setMonitoring(false);
        try (Heap heap = collector.open(machine, 1 << 12, Settings.DEFAULTS, HeapObserver.NONE);
                Mutator mutator = heap.attach(2)) {
            mutator.allocateMutable(0, 0, 1);
            mutator.storeData(0, 0, 7);
            long before = workOfACollection(machine, mutator);
            List<Long> handles = new ArrayList<>();
            mutator.allocateMutable(1, 0, 0);
            for (int count = 0; count < BURST; count++) {
                machine.progress();
                handles.add(mutator.makeStable(0));
                mutator.spark(0);
                mutator.addFinaliser(1, count);
            }
            mutator.copy(1, Mutator.NULL);
            mutator.collect(Scope.FULL);
            // The last of each stays.
            for (long handle : handles.subList(0, BURST - 1)) {
                machine.progress();
                mutator.freeStable(handle);
                mutator.takeSpark(1);
                mutator.takeFinalised(1);
            }
            assertThat(workOfACollection(machine, mutator)).isLessThan(before + BURST / 5);

            mutator.lookUpStable(1, handles.get(BURST - 1));
            assertThat(mutator.loadData(1, 0)).isEqualTo(7);
            assertThat(mutator.makeStable(0)).isNotIn(handles);
            assertThatThrownBy(() -> mutator.lookUpStable(1, handles.get(0))).isInstanceOf(MisuseException.class);
        }
    }

    @Test
    void aSignalThatNobodyHoldsIsNotKeptByItsMachine() {
        HardwareMachine machine = new HardwareMachine();
        WeakReference<Object> signal = new WeakReference<>(machine.signal("a mutator's"));
        try {
            System.gc();
            assertThat(signal.get()).isNull();
        } finally {
            Reference.reachabilityFence(machine);
        }
    }

    @Test
    void theLastWorkBalanceIsThatOfTheWholeCollection() {
        Subject subject = new Subject(new ParallelCollector()).with(Subject.WORKERS, "2");
        Scenario scenario = Scenario.parse(
                "tree",
                List.of(
                        "heap 65536",
                        "a = mutable 0 1",
                        "unroll 400 as i",
                        "r$i = immutable : 1 2 3",
                        "end",
                        "w = weak a a",
                        "collect"));
        Map<String, Number> statistics = new Runner()
                .run(new Trial<>(subject.with("quantum", "1").with("block-words", "16"), scenario, OptionalLong.of(1)))
                .statistics();
        assertThat(statistics.get("lastWorkBalance").doubleValue())
                .isGreaterThan(1.1)
                .isEqualTo(statistics.get("workBalance").doubleValue());
    }
}
