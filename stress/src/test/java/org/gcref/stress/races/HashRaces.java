package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.gcref.concurrent.memory.AddressPredicate;
import org.gcref.concurrent.runtime.weak.IdentityHashTable;
import org.gcref.spec.Entry;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.HardwareMachine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Two threads ask for the first hash of one object, and one of them for another's. A collection then moves both. */
public final class HashRaces {
    private static final int SHARED = 1;
    private static final int OTHER = 2;
    private static final int MOVED_BY = 100;

    private HashRaces() {}

    @JCStressTest
    @Description("HASH-IS-STABLE")
    @Outcome(id = "true, true", expect = ACCEPTABLE, desc = "Each object has kept the hash that was given out.")
    @Outcome(expect = FORBIDDEN, desc = "A hash has changed.")
    @BrokenTwin("first-hash-unlocked")
    @State
    public static class FirstCalls {
        private final IdentityHashTable table = new IdentityHashTable(new HardwareMachine());
        private long first;
        private long second;
        private long other;

        @Actor
        public void one() {
            first = table.of(SHARED);
        }

        @Actor
        public void another() {
            other = table.of(OTHER);
            second = table.of(SHARED);
        }

        @Arbiter
        public void collector(ZZ_Result result) {
            table.reattach(
                    table.detach(Scope.FULL).stream()
                            .map(entry -> new Entry(entry.number(), entry.pointer() + MOVED_BY))
                            .toList(),
                    AddressPredicate.ALWAYS);
            result.r1 = first == second && first == table.of(SHARED + MOVED_BY);
            result.r2 = other == table.of(OTHER + MOVED_BY);
        }
    }
}
