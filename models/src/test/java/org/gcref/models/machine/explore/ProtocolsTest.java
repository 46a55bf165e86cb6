package org.gcref.models.machine.explore;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.policy.parallelcopy.Forwarding;
import org.gcref.concurrent.scheduler.TerminationDetector;
import org.gcref.models.Fixtures;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Task;
import org.gcref.spec.machine.Words;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The parallel collector's racing classes on their own, under every schedule and every stale read. */
@Execution(ExecutionMode.CONCURRENT)
class ProtocolsTest {
    private static Set<String> exhaust(Search search, Consumer<ExploringMachine> body) {
        Set<String> steps = new TreeSet<>();
        Exploration exploration = Explorer.explore(search, "protocol", body, steps::add);
        assertThat(exploration.counterexample()).isNull();
        assertThat(exploration.finished()).isTrue();
        assertThat(exploration.coverage()).isEqualTo(Exploration.Coverage.EXHAUSTIVE);
        System.out.println("searched " + exploration.schedules() + " schedules");
        return steps;
    }

    private static void inParallel(Machine machine, int workers, IntConsumer work) {
        List<Task> helpers = IntStream.range(1, workers)
                .mapToObj(worker -> machine.spawn("worker " + worker, () -> work.accept(worker)))
                .toList();
        work.accept(0);
        helpers.forEach(Task::join);
    }

    @ParameterizedTest
    @EnumSource(names = {"LOCK", "CAS"})
    void twoWorkersAgreeOnOneWholeCopy(Forwarding.Strategy strategy) {
        Set<String> steps = exhaust(Litmus.WEAK, machine -> {
            HeapMemory memory = new HeapMemory(machine, 6);
            memory.set(1, Header.object(Kind.MUTABLE, 0, 1));
            memory.set(2, 42);
            Forwarding claim = new Forwarding(machine, memory);
            int[] copies = new int[2];
            inParallel(machine, 2, worker -> {
                long header = memory.getOpaque(1);
                copies[worker] = Header.isObject(header)
                        ? claim.evacuate(strategy, 1, header, 3 + 2 * worker)
                        : claim.awaitForwarding(1);
                assertThat(memory.get(copies[worker] + 1)).isEqualTo(42);
            });
            assertThat(copies[0]).isEqualTo(copies[1]);
        });
        assertThat(steps).contains("claim.lost");
    }

    /** Worker 0 makes one piece of work, which any may take. None may leave before it is done. */
    private static Consumer<ExploringMachine> termination(int workers) {
        return machine -> {
            TerminationDetector termination = new TerminationDetector(machine, workers);
            Words pending = machine.words("pending", 1);
            AtomicInteger scans = new AtomicInteger();
            termination.reset();
            inParallel(machine, workers, worker -> {
                if (worker == 0) {
                    pending.setOpaque(0, 1);
                    termination.offerWork();
                }
                // The others start with nothing, as if they had looked already.
                for (boolean look = worker == 0;
                        look || termination.awaitWork(() -> pending.getOpaque(0) > 0);
                        look = false) {
                    scans.addAndGet(pending.compareAndSet(0, 1, 0) ? 1 : 0);
                }
                assertThat(scans).hasValue(1);
            });
        };
    }

    /** Three workers take over a million schedules. */
    static IntStream workers() {
        return IntStream.rangeClosed(2, Fixtures.DEEP ? 3 : 2);
    }

    @ParameterizedTest
    @MethodSource("workers")
    void nobodyLeavesWhileThereIsWork(int workers) {
        assertThat(exhaust(Litmus.WEAK, termination(workers)))
                .contains("termination.resumed", "termination.rose-from-zero");
    }

    @Test
    void theCountOfRunningWorkersCanRiseFromZero() {
        Exploration.Counterexample found = Explorer.explore(
                        Litmus.SC,
                        "rise",
                        machine -> {
                            machine.monitor(
                                    Invariant.IDLE_MEANS_NO_WORK,
                                    "termination.rose-from-zero",
                                    () -> Optional.of("it rose"));
                            termination(2).accept(machine);
                        },
                        step -> {})
                .counterexample();

        assertThat(found.trace().stream()
                        .filter(row -> row.contains("swap  running"))
                        .map(row -> row.replaceAll(".*running +| +Term.*", "")))
                .containsExactly("2 -> 1", "1 -> 0", "0 -> 1");
    }
}
