package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.concurrent.policy.block.PendingBlockSet;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/**
 * Two workers each export a block, with 10 or 20 as its scan pointer, and take one. Each reports the pointer that it
 * got.
 */
public final class PendingRaces {
    private PendingRaces() {}

    abstract static class Race {
        private final BlockDescriptors blocks;
        private final PendingBlockSet pending;

        Race() {
            Machine machine = new HardwareMachine();
            blocks = new BlockDescriptors(machine, 3, 8);
            pending = new PendingBlockSet(machine, blocks, "pending");
        }

        int exchange(int block) {
            blocks.setScan(block, 10 * block);
            pending.add(block);
            int taken = pending.take();
            return taken == BlockDescriptors.NONE ? -1 : blocks.scan(taken);
        }
    }

    @JCStressTest
    @Description("ONE-OWNER-PER-BLOCK")
    @Outcome(id = "10, 20", expect = ACCEPTABLE, desc = "Each worker got its own block back.")
    @Outcome(id = "20, 10", expect = ACCEPTABLE, desc = "The workers swapped blocks.")
    @Outcome(expect = FORBIDDEN, desc = "A block was lost, taken twice, or taken without its descriptor.")
    @BrokenTwin("lock-read-then-write")
    @State
    public static class Exchange extends Race {
        @Actor
        public void first(II_Result result) {
            result.r1 = exchange(1);
        }

        @Actor
        public void second(II_Result result) {
            result.r2 = exchange(2);
        }
    }
}
