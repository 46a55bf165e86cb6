package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.gcref.concurrent.barrier.CrossingMap;
import org.gcref.concurrent.barrier.DirtyBitBarrier;
import org.gcref.concurrent.barrier.DirtyBits;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Pages;
import org.gcref.concurrent.policy.replicating.ForwardingTable;
import org.gcref.concurrent.policy.replicating.Replicator;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** A mutator stores 7 in a data word while the collector copies the object. The result is the copy's word after Fc. */
public final class RecopyRaces {
    private RecopyRaces() {}

    abstract static class Race {
        static final int WORD = Fixture.OBJECT + 1;
        private static final int TO_SPACE = 9;
        private static final int LINKS = 17;

        final HeapMemory memory;
        final DirtyBitBarrier barrier;
        private final DirtyBits dirty;
        private final Replicator replicator;

        Race() {
            Machine machine = new HardwareMachine();
            Pages pages = Pages.of(8, 24);
            memory = new HeapMemory(machine, 24);
            memory.set(Fixture.OBJECT, Fixture.HEADER);
            dirty = new DirtyBits(machine, "dirty", 3, DirtyBits.Mode.CONDITIONAL);
            barrier = new DirtyBitBarrier(machine, memory, pages, dirty);
            replicator = new Replicator(
                    machine,
                    new ForwardingTable(memory, Fixture.OBJECT, LINKS),
                    new CrossingMap(machine, pages, false),
                    TO_SPACE,
                    8,
                    words -> {});
            dirty.dirty(0);
        }

        void copy() {
            replicator.evacuate(Fixture.OBJECT);
            replicator.scavenge();
            recopy();
        }

        int recopy() {
            dirty.clean(page -> replicator.recopy(page, TO_SPACE));
            return (int) memory.get(TO_SPACE + 1);
        }
    }

    @JCStressTest
    @Description("COPIES-CURRENT")
    @Outcome(id = "7", expect = ACCEPTABLE, desc = "The copy has the stored word.")
    @Outcome(expect = FORBIDDEN, desc = "The store is lost.")
    @BrokenTwin("data-store-not-dirtied")
    @State
    public static class DataStore extends Race {

        @Actor
        public void mutator() {
            barrier.storeData(WORD, 7);
        }

        @Actor
        public void collector() {
            copy();
        }

        @Arbiter
        public void after(I_Result result) {
            result.r1 = recopy();
        }
    }
}
