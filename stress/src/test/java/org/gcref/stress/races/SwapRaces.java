package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Two mutators each swap an object out of one field, which reaches it through an updated thunk. */
public final class SwapRaces {
    private static final int BOX = 0;
    private static final int OLD = 1;
    private static final int SEEN = 2;

    private SwapRaces() {}

    abstract static class Race {
        final Mutator first = Fixture.mutatorOfASmallHeap();
        final Mutator second;

        Race() {
            first.allocateMutable(BOX, 1, 0);
            first.allocateMutable(OLD, 0, 0);
            first.allocate(SEEN, Kind.THUNK, new int[0], new long[0]);
            first.store(BOX, 0, SEEN);
            first.update(SEEN, OLD);
            second = first.fork();
            second.resume();
        }
    }

    @JCStressTest
    @Description("CAS-IS-ATOMIC")
    @Outcome(
            id = {"true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "One swap succeeded.")
    @Outcome(expect = FORBIDDEN, desc = "Both did, or neither.")
    @BrokenTwin("swap-is-a-store")
    @State
    public static class TwoSwaps extends Race {
        @Actor
        public void one(ZZ_Result result) {
            result.r1 = first.compareAndSwap(SEEN, BOX, 0, OLD, BOX);
        }

        @Actor
        public void other(ZZ_Result result) {
            result.r2 = second.compareAndSwap(SEEN, BOX, 0, OLD, Mutator.NULL);
        }
    }
}
