package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Pages;
import org.gcref.concurrent.policy.marksweep.CellTable;
import org.gcref.concurrent.policy.marksweep.MarkBits;
import org.gcref.concurrent.policy.marksweep.SizeClasses;
import org.gcref.concurrent.policy.marksweep.Sweeper;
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
import org.openjdk.jcstress.infra.results.I_Result;

/** A mutator sweeps the last block, which holds one live object, while the next full cycle begins. */
public final class SweepRaces {
    private SweepRaces() {}

    abstract static class Race {
        private final MarkBits marks;
        private final CellTable cells;
        private final Sweeper sweeper;
        private final int sizeClass;

        Race() {
            Machine machine = new HardwareMachine();
            SizeClasses classes = SizeClasses.of(Pages.of(8, 16));
            marks = new MarkBits(machine, 16, false);
            cells = new CellTable(machine, new HeapMemory(machine, 16), classes);
            sweeper = new Sweeper(machine, cells, marks);
            sizeClass = classes.classOf(Header.object(Kind.MUTABLE, 1, 0));
            sweeper.blockFor(sizeClass);
            cells.take(Fixture.OBJECT);
            marks.mark(Fixture.OBJECT);
            sweeper.queueAll(word -> 0);
        }

        void allocate() {
            sweeper.blockFor(sizeClass);
        }

        void beginCycle() {
            sweeper.finish(() -> {});
            marks.clear();
        }

        int survivors() {
            return cells.isTaken(Fixture.OBJECT) ? 1 : 0;
        }
    }

    @JCStressTest
    @Description("SWEPT-BEFORE-MARKING")
    @Outcome(id = "1", expect = ACCEPTABLE, desc = "The object has survived.")
    @Outcome(expect = FORBIDDEN, desc = "The sweep read cleared marks, and freed a live object.")
    @BrokenTwin("sweep-ends-early")
    @State
    public static class LastBlock extends Race {
        @Actor
        public void mutator() {
            allocate();
        }

        @Actor
        public void collector() {
            beginCycle();
        }

        @Arbiter
        public void after(I_Result result) {
            result.r1 = survivors();
        }
    }
}
