package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.Arrays;
import org.gcref.concurrent.policy.marksweep.MarkBits;
import org.gcref.concurrent.policy.marksweep.SharedMarkWork;
import org.gcref.spec.machine.HardwareMachine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** Markers beside each other. */
public final class MarkerRaces {
    private MarkerRaces() {}

    @JCStressTest
    @Description("MARKED-ONCE")
    @Outcome(
            id = {"1, 0", "0, 1"},
            expect = ACCEPTABLE,
            desc = "One marker is to scan the object.")
    @Outcome(expect = FORBIDDEN, desc = "Both are, or neither.")
    @BrokenTwin("marked-by-both")
    @State
    public static class OneObject {
        private static final int OBJECT = 1;

        private final MarkBits marks = new MarkBits(new HardwareMachine(), 8, true);

        private int claim() {
            return !marks.isMarked(OBJECT) && marks.mark(OBJECT) ? 1 : 0;
        }

        @Actor
        public void first(II_Result result) {
            result.r1 = claim();
        }

        @Actor
        public void second(II_Result result) {
            result.r2 = claim();
        }
    }

    @JCStressTest
    @Description("MARKED-ONCE")
    @Outcome(
            id = {"30, 0", "0, 30"},
            expect = ACCEPTABLE,
            desc = "One marker got the whole batch.")
    @Outcome(expect = FORBIDDEN, desc = "The batch was lost, taken twice, or taken in part.")
    @BrokenTwin("batch-taken-twice")
    @State
    public static class OneBatch {
        private final SharedMarkWork shared = new SharedMarkWork(new HardwareMachine(), 2);

        private int takeSum() {
            long[] stack = new long[2];
            return (int) Arrays.stream(stack, 0, shared.take(stack)).sum();
        }

        @Actor
        public void offerer(II_Result result) {
            shared.offer(new long[] {10, 20}, 2);
            result.r1 = takeSum();
        }

        @Actor
        public void helper(II_Result result) {
            result.r2 = takeSum();
        }
    }
}
