package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.gcref.concurrent.policy.parallelcopy.Forwarding;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** Two workers evacuate one object, each to its own words, 4 and 7. Each reports where the object now is. */
public final class ClaimRaces {
    private ClaimRaces() {}

    abstract static class Race {
        private final Forwarding claim;

        private final Forwarding.Strategy strategy;

        Race(Forwarding.Strategy strategy) {
            Machine machine = new HardwareMachine();
            this.strategy = strategy;
            claim = new Forwarding(machine, Fixture.heapWithObject(machine));
        }

        int evacuate(int copy) {
            return claim.evacuate(strategy, Fixture.OBJECT, Fixture.HEADER, copy);
        }
    }

    @JCStressTest
    @Description("FORWARDED-ONCE, by locking the header")
    @Outcome(id = "4, 4", expect = ACCEPTABLE, desc = "The first worker won, and the second follows it.")
    @Outcome(id = "7, 7", expect = ACCEPTABLE, desc = "The second worker won, and the first follows it.")
    @Outcome(expect = FORBIDDEN, desc = "The workers disagree, so there are two copies.")
    @BrokenTwin("torn-claim")
    @State
    public static class LockThenCopy extends Race {
        public LockThenCopy() {
            super(Forwarding.Strategy.LOCK);
        }

        @Actor
        public void first(II_Result result) {
            result.r1 = evacuate(Fixture.FIRST_COPY);
        }

        @Actor
        public void second(II_Result result) {
            result.r2 = evacuate(Fixture.SECOND_COPY);
        }
    }

    @JCStressTest
    @Description("FORWARDED-ONCE, by racing to forward")
    @Outcome(id = "4, 4", expect = ACCEPTABLE, desc = "The first worker won, and the second follows it.")
    @Outcome(id = "7, 7", expect = ACCEPTABLE, desc = "The second worker won, and the first follows it.")
    @Outcome(expect = FORBIDDEN, desc = "The workers disagree, so there are two copies.")
    @BrokenTwin("torn-claim")
    @State
    public static class CopyThenCas extends Race {
        public CopyThenCas() {
            super(Forwarding.Strategy.CAS);
        }

        @Actor
        public void first(II_Result result) {
            result.r1 = evacuate(Fixture.FIRST_COPY);
        }

        @Actor
        public void second(II_Result result) {
            result.r2 = evacuate(Fixture.SECOND_COPY);
        }
    }
}
