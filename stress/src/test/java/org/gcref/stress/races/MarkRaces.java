package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.gcref.concurrent.barrier.DirtyBitBarrier;
import org.gcref.concurrent.barrier.DirtyBits;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Pages;
import org.gcref.concurrent.policy.marksweep.MarkBits;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** Mutators that mark their new objects, beside each other and beside the collector. */
public final class MarkRaces {
    private MarkRaces() {}

    abstract static class Race {
        static final int OBJECT = 1;
        static final int NEIGHBOUR = 3;

        final HeapMemory memory;
        final MarkBits marks;
        final DirtyBits dirty;
        final DirtyBitBarrier barrier;

        Race() {
            Machine machine = new HardwareMachine();
            memory = new HeapMemory(machine, 8);
            marks = new MarkBits(machine, 8, true);
            dirty = new DirtyBits(machine, "dirty", 1, DirtyBits.Mode.CONDITIONAL);
            barrier = new DirtyBitBarrier(machine, memory, Pages.of(8, 8), dirty);
            dirty.dirty(0);
        }

        void initialise() {
            memory.set(OBJECT, Header.object(Kind.IMMUTABLE, 1, 0));
            memory.set(OBJECT + 1, NEIGHBOUR);
        }

        /** Cleans the page, and gives the field of the new object, or -1 if it is not marked. */
        int scan() {
            int[] seen = {-1};
            dirty.clean(page -> seen[0] = marks.isMarked(OBJECT) ? (int) memory.getAcquire(OBJECT + 1) : -1);
            return seen[0];
        }
    }

    @JCStressTest
    @Description("MARKS-CLOSED")
    @Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "Two objects that share a word of marks are both marked.")
    @Outcome(expect = FORBIDDEN, desc = "One thread has erased the other's mark.")
    @BrokenTwin("mark-word-torn")
    @State
    public static class Neighbours extends Race {

        @Actor
        public void first() {
            marks.mark(OBJECT);
        }

        @Actor
        public void second() {
            marks.mark(NEIGHBOUR);
        }

        @Arbiter
        public void after(II_Result result) {
            result.r1 = marks.isMarked(OBJECT) ? 1 : 0;
            result.r2 = marks.isMarked(NEIGHBOUR) ? 1 : 0;
        }
    }

    @JCStressTest
    @Description("CLEAN-PAGES-CLOSED")
    @Outcome(id = "3, 0", expect = ACCEPTABLE, desc = "The scan saw the object whole.")
    @Outcome(id = "3, 1", expect = ACCEPTABLE, desc = "The scan saw the object whole, and the page is dirty again.")
    @Outcome(id = "-1, 1", expect = ACCEPTABLE, desc = "The scan missed the object, and the page is dirty again.")
    @Outcome(expect = FORBIDDEN, desc = "The scan saw half an object, or a marked one will never be scanned.")
    @BrokenTwin("rewrite-not-dirtied")
    @State
    public static class Allocation extends Race {

        @Actor
        public void mutator() {
            initialise();
            barrier.rewrite(OBJECT, () -> marks.mark(OBJECT));
        }

        @Actor
        public void collector(II_Result result) {
            result.r1 = scan();
        }

        @Arbiter
        public void after(II_Result result) {
            result.r2 = dirty.peekDirty(0) ? 1 : 0;
        }
    }
}
