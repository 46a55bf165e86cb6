package org.gcref.models.proofs;

import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.gcref.concurrent.barrier.DirtyBitBarrier;
import org.gcref.concurrent.barrier.DirtyBits;
import org.gcref.concurrent.collectors.parallel.ParallelCollector;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Pages;
import org.gcref.concurrent.policy.parallelcopy.Forwarding;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.Header;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Task;

/**
 * Small races on the real classes, each in several variants. They are public so that a build with a fault can load
 * them.
 */
public final class Bodies {
    static final long HEADER = Header.object(Kind.MUTABLE, 0, 1);
    static final long DATUM = 42;
    static final int WORKERS = 3;

    private Bodies() {}

    /** Two workers evacuate the two-word object at 1, to 3 and to 5. */
    public static final class Claiming implements BiConsumer<Machine, String> {
        @Override
        public void accept(Machine machine, String strategy) {
            HeapMemory memory = new HeapMemory(machine, 6);
            memory.set(1, HEADER);
            memory.set(2, DATUM);
            Forwarding claim = new Forwarding(machine, memory);
            IntConsumer work = copy -> {
                long header = memory.getOpaque(1);
                machine.announce("answer "
                        + (Header.isObject(header)
                                ? claim.evacuate(Forwarding.Strategy.valueOf(strategy), 1, header, copy)
                                : claim.awaitForwarding(1)));
            };
            Task helper = machine.spawn("worker", () -> work.accept(5));
            work.accept(3);
            helper.join();
        }
    }

    /** One whole collection of a small tree by the parallel collector. */
    public static final class Collecting implements BiConsumer<Machine, String> {
        @Override
        public void accept(Machine machine, String scan) {
            Subject subject = new Subject(new ParallelCollector())
                    .with(Subject.WORKERS, "" + WORKERS)
                    .with("scan", scan)
                    .forExploring();
            try (Heap heap = subject.collector().open(machine, 1024, subject.settings(), HeapObserver.NONE);
                    Mutator mutator = heap.attach(5)) {
                for (int leaf = 0; leaf < 4; leaf++) {
                    mutator.allocateMutable(leaf, 1, 1);
                }
                mutator.allocate(0, Kind.IMMUTABLE, new int[] {0, 1}, new long[0]);
                mutator.allocate(2, Kind.IMMUTABLE, new int[] {2, 3}, new long[0]);
                mutator.allocate(0, Kind.IMMUTABLE, new int[] {0, 2}, new long[0]);
                IntStream.range(1, 4).forEach(slot -> mutator.copy(slot, Mutator.NULL));
                mutator.collect(Scope.FULL);
            }
        }
    }

    /**
     * A mutator stores to the first words of two pages, and to one again, while the collector makes a cleaning pass.
     */
    public static final class Storing implements BiConsumer<Machine, String> {
        @Override
        public void accept(Machine machine, String dirtying) {
            HeapMemory memory = new HeapMemory(machine, 16);
            memory.clear(1, 16);
            Pages pages = Pages.of(8, 16);
            DirtyBits dirty = new DirtyBits(machine, "dirty", 2, dirtying.equals("conditional"));
            DirtyBitBarrier barrier = new DirtyBitBarrier(machine, memory, pages, dirty);
            Task mutator = machine.spawn(
                    "mutator",
                    () -> IntStream.of(0, 1, 0).forEach(page -> {
                        barrier.storePointer(pages.start(page), 1);
                        machine.announce("stored");
                    }));
            dirty.clean(page -> memory.getAcquire(pages.start(page)));
            machine.announce("cleaned");
            mutator.join();
        }
    }
}
