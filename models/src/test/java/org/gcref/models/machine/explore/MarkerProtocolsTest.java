package org.gcref.models.machine.explore;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.policy.marksweep.IndirectionChains;
import org.gcref.concurrent.policy.marksweep.MarkBits;
import org.gcref.concurrent.policy.marksweep.SharedMarkWork;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Task;
import org.junit.jupiter.api.Test;

/** The markers' racing classes on their own, in races that take more preemptions than a whole collector can be searched to. */
class MarkerProtocolsTest {
    private static final int LINK = 1;
    private static final int THUNK = 2;
    private static final int VALUE = 3;

    /** Runs a body under every schedule and every stale read, and gives what it announced. */
    private static Set<String> exhaust(Consumer<ExploringMachine> body) {
        Set<String> steps = new TreeSet<>();
        Exploration exploration = Explorer.explore(Litmus.WEAK, "markers", body, steps::add);
        assertThat(exploration.counterexample()).isNull();
        assertThat(exploration.finished()).isTrue();
        assertThat(exploration.coverage()).isEqualTo(Exploration.Coverage.EXHAUSTIVE);
        return steps;
    }

    private static void race(Machine machine, Runnable... bodies) {
        List<Task> tasks =
                Stream.of(bodies).map(body -> machine.spawn("racer", body)).toList();
        tasks.forEach(Task::join);
    }

    @Test
    void twoMarkersShortenAChainWhileItGrows() {
        Set<String> ends = exhaust(machine -> {
            HeapMemory memory = new HeapMemory(machine, 3);
            MarkBits marks = new MarkBits(machine, 3, true);
            long value = Header.object(Kind.MUTABLE, 0, 0);
            memory.set(LINK, Header.indirection(THUNK, 1));
            memory.set(THUNK, Header.object(Kind.THUNK, 0, 0));
            int[] found = new int[2];
            IndirectionChains.Marker marker = (object, header) -> marks.mark(object);
            race(
                    machine,
                    () -> found[0] = IndirectionChains.markEnd(memory, marks, LINK, THUNK, marker),
                    () -> found[1] = IndirectionChains.markEnd(memory, marks, LINK, THUNK, marker),
                    () -> {
                        memory.set(VALUE, value);
                        memory.setRelease(THUNK, Header.indirection(VALUE, 1));
                    });
            assertThat(memory.get(VALUE)).isEqualTo(value);
            assertThat(Header.target(memory.get(THUNK))).isEqualTo(VALUE);
            assertThat(marks.isMarked(Header.target(memory.get(LINK)))).isTrue();
            machine.announce(found[0] + " " + found[1]);
        });
        assertThat(ends).containsExactly("2 2", "2 3", "3 2", "3 3");
    }

    @Test
    void eachBatchThatIsOfferedIsTakenOnce() {
        Set<String> totals = exhaust(machine -> {
            SharedMarkWork shared = new SharedMarkWork(machine, 2);
            AtomicLong offered = new AtomicLong();
            AtomicLong taken = new AtomicLong();
            Consumer<long[]> marker = stack -> {
                offered.addAndGet(
                        shared.offer(stack, stack.length) ? Arrays.stream(stack).sum() : 0);
                long[] empty = new long[2];
                taken.addAndGet(Arrays.stream(empty, 0, shared.take(empty)).sum());
            };
            race(machine, () -> marker.accept(new long[] {1, 2}), () -> marker.accept(new long[] {10, 20}));
            assertThat(taken).hasValue(offered.get());
            machine.announce("taken " + taken);
        });
        assertThat(totals).containsExactly("taken 3", "taken 30", "taken 33");
    }
}
