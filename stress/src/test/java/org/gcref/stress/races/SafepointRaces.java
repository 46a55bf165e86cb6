package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.gcref.concurrent.runtime.safepoint.Safepoints;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/**
 * A mutator attaches, writes two words and detaches, while another stops the world and reports what it sees in them.
 */
public final class SafepointRaces {
    private SafepointRaces() {}

    abstract static class Race {
        private final Machine machine = new HardwareMachine();
        private final Safepoints safepoints = new Safepoints(machine);
        private final Words roots = machine.words("roots", 2);

        Race() {
            safepoints.enter();
        }

        void mutate() {
            safepoints.enter();
            roots.set(0, 1);
            Thread.onSpinWait();
            roots.set(1, 1);
            safepoints.leave();
        }

        void stop(II_Result result) {
            if (safepoints.tryStop()) {
                result.r1 = (int) roots.get(0);
                result.r2 = (int) roots.get(1);
                safepoints.restart();
            } else {
                result.r1 = -1;
            }
        }
    }

    @JCStressTest
    @Description("WORLD-STOPPED")
    @Outcome(
            id = "0, 0",
            expect = ACCEPTABLE,
            desc = "The world stopped before the mutator attached, which then waited.")
    @Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "The stop waited for the mutator, and saw all its writes.")
    @Outcome(expect = FORBIDDEN, desc = "The mutator ran while the world was stopped, or the stop was refused.")
    @BrokenTwin("stop-does-not-wait")
    @State
    public static class AttachAgainstStop extends Race {
        @Actor
        public void mutator() {
            mutate();
        }

        @Actor
        public void collector(II_Result result) {
            stop(result);
        }
    }
}
