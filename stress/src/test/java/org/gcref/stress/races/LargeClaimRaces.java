package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Two workers have seen one condemned large object, and claim it for different spaces. Each reports whether it won. */
public final class LargeClaimRaces {
    private LargeClaimRaces() {}

    abstract static class Race {
        private final BlockDescriptors blocks;

        Race() {
            Machine machine = new HardwareMachine();
            blocks = new BlockDescriptors(machine, 1, 8);
            blocks.setState(0, BlockDescriptors.state(0, true));
            blocks.condemn(0);
        }

        boolean claim(int space) {
            return blocks.claimLarge(0, space);
        }
    }

    @JCStressTest
    @Description("FORWARDED-ONCE, for an object that is not copied")
    @Outcome(id = "true, false", expect = ACCEPTABLE, desc = "The first worker won.")
    @Outcome(id = "false, true", expect = ACCEPTABLE, desc = "The second worker won.")
    @Outcome(expect = FORBIDDEN, desc = "Both would scavenge the object, or neither.")
    @BrokenTwin("large-claim-read-then-write")
    @State
    public static class Descriptor extends Race {
        @Actor
        public void first(ZZ_Result result) {
            result.r1 = claim(1);
        }

        @Actor
        public void second(ZZ_Result result) {
            result.r2 = claim(2);
        }
    }
}
