package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.gcref.concurrent.barrier.DirtyBitBarrier;
import org.gcref.concurrent.barrier.DirtyBits;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Pages;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/**
 * A mutator stores 1 to a dirty page that the collector is cleaning. The result is what the scan saw, and the page's
 * bit.
 */
public final class DirtyBitRaces {
    private DirtyBitRaces() {}

    abstract static class Race {
        static final int FIELD = 2;

        final HeapMemory memory;
        final DirtyBits dirty;
        final DirtyBitBarrier barrier;

        Race(boolean conditional) {
            Machine machine = new HardwareMachine();
            memory = new HeapMemory(machine, 24);
            dirty = new DirtyBits(
                    machine, "dirty", 3, conditional ? DirtyBits.Mode.CONDITIONAL : DirtyBits.Mode.ALWAYS);
            barrier = new DirtyBitBarrier(machine, memory, Pages.of(8, 24), dirty);
            dirty.dirty(0);
        }

        int scan() {
            int[] seen = {-1};
            dirty.clean(page -> seen[0] = (int) memory.getAcquire(FIELD));
            return seen[0];
        }

        int isDirty(int page) {
            return dirty.peekDirty(page) ? 1 : 0;
        }
    }

    @JCStressTest
    @Description("CLEAN-PAGES-CLOSED")
    @Outcome(id = "1, 0", expect = ACCEPTABLE, desc = "The scan saw the store.")
    @Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "The scan saw the store, and the page is dirty again.")
    @Outcome(id = "0, 1", expect = ACCEPTABLE, desc = "The scan missed the store, and the page is dirty again.")
    @Outcome(expect = FORBIDDEN, desc = "The scan missed the store, and the page is clean.")
    @BrokenTwin("dirties-before-store")
    @State
    public static class Store extends Race {
        public Store() {
            super(false);
        }

        @Actor
        public void mutator() {
            barrier.storePointer(FIELD, 1);
        }

        @Actor
        public void collector(II_Result result) {
            result.r1 = scan();
        }

        @Arbiter
        public void after(II_Result result) {
            result.r2 = isDirty(0);
        }
    }

    @JCStressTest
    @Description("CLEAN-PAGES-CLOSED")
    @Outcome(id = "1, 0", expect = ACCEPTABLE, desc = "The scan saw the store.")
    @Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "The scan saw the store, and the page is dirty again.")
    @Outcome(id = "0, 1", expect = ACCEPTABLE, desc = "The scan missed the store, and the page is dirty again.")
    @Outcome(expect = FORBIDDEN, desc = "The scan missed the store, and the page is clean.")
    @BrokenTwin("dirties-without-fence")
    @State
    public static class Conditional extends Race {
        public Conditional() {
            super(true);
        }

        @Actor
        public void mutator() {
            barrier.storePointer(FIELD, 1);
        }

        @Actor
        public void collector(II_Result result) {
            result.r1 = scan();
        }

        @Arbiter
        public void after(II_Result result) {
            result.r2 = isDirty(0);
        }
    }

    @JCStressTest
    @Description("CLEAN-PAGES-CLOSED")
    @Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "Two pages that share a word of bits are both dirty.")
    @Outcome(expect = FORBIDDEN, desc = "One thread has erased the other's bit.")
    @BrokenTwin("dirty-word-torn")
    @State
    public static class Neighbours extends Race {
        public Neighbours() {
            super(true);
        }

        @Actor
        public void first() {
            barrier.storePointer(FIELD + 8, 1);
        }

        @Actor
        public void second() {
            barrier.storePointer(FIELD + 16, 1);
        }

        @Arbiter
        public void after(II_Result result) {
            result.r1 = isDirty(1);
            result.r2 = isDirty(2);
        }
    }
}
