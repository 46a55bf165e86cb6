package org.gcref.stress;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gcref.models.harness.gate.Registry;
import org.gcref.spec.Collector;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Task;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Not every operation polls. A mutator that repeats any one of them must still let another thread stop the world. */
class SafepointReachedTest {
    private static final Map<String, Consumer<Mutator>> OPERATIONS = Map.of(
            "allocate", mutator -> mutator.allocateMutable(1, 1, 1),
            "copy", mutator -> mutator.copy(1, 0),
            "load", mutator -> mutator.load(1, 0, 0),
            "store", mutator -> mutator.store(0, 0, 0),
            "loadData", mutator -> mutator.loadData(0, 0),
            "storeData", mutator -> mutator.storeData(0, 0, 7),
            "same", mutator -> mutator.same(0, 1));

    static Stream<Arguments> cases() {
        return Registry.load("").stream()
                .filter(collector -> !collector.name().equals("reference"))
                .flatMap(collector -> OPERATIONS.keySet().stream()
                        .sorted()
                        .map(operation -> Arguments.of(collector.name(), operation, collector)));
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("cases")
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aCollectionEndsWhileAnotherThreadRepeats(String name, String operation, Collector collector) {
        Machine machine = new HardwareMachine();
        try (Heap heap = collector.open(machine, 1 << 16, Settings.DEFAULTS, HeapObserver.NONE);
                Mutator main = heap.attach(2)) {
            assertThat(main.allocateMutable(0, 1, 1)).isTrue();
            main.storeData(0, 0, 7);
            Mutator other = main.fork();
            AtomicLong repeats = new AtomicLong();
            AtomicBoolean collected = new AtomicBoolean();
            Task task = machine.spawn("repeater", () -> {
                other.resume();
                while (!collected.get()) {
                    OPERATIONS.get(operation).accept(other);
                    repeats.incrementAndGet();
                }
                other.close();
            });
            main.idle();
            while (repeats.get() == 0) {
                Thread.onSpinWait();
            }
            main.resume();
            main.collect(Scope.FULL);
            collected.set(true);
            main.idle();
            task.join();
            main.resume();
            assertThat(main.loadData(0, 0)).as(name).isEqualTo(7);
        }
    }
}
