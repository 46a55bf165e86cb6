package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.stream.IntStream;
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

/** Two threads ask for the first hashes of objects of their own, and of one that they share. A collection then moves them all. */
public final class HashRaces {
    /** The first hashes of each thread. With those filed earlier, they make the table grow while both are at work. */
    private static final int EACH = 12;

    /** The twin can fill a table that starts empty, and then probes for ever. */
    private static final int EARLIER = 17;

    private static final int SHARED = 2 * EACH;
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
        private final long[] first = new long[EACH];
        private final long[] second = new long[EACH];

        public FirstCalls() {
            IntStream.rangeClosed(1, EARLIER).forEach(i -> table.of(SHARED + i));
        }

        private static int object(int thread, int index) {
            return index == 0 ? SHARED : thread * EACH + index;
        }

        private void ask(int thread, long[] hashes) {
            for (int i = 0; i < EACH; i++) {
                try {
                    hashes[i] = table.of(object(thread, i));
                } catch (IndexOutOfBoundsException grownUnderTheCall) {
                    hashes[i] = 0; // No object has this hash, so the outcome is forbidden.
                }
            }
        }

        private boolean kept(int thread, long[] hashes) {
            return IntStream.range(0, EACH).allMatch(i -> hashes[i] == table.of(object(thread, i) + MOVED_BY));
        }

        @Actor
        public void one() {
            ask(0, first);
        }

        @Actor
        public void another() {
            ask(1, second);
        }

        @Arbiter
        public void collector(ZZ_Result result) {
            table.reattach(
                    table.detach(Scope.FULL).stream()
                            .map(entry -> new Entry(entry.number(), entry.pointer() + MOVED_BY))
                            .toList(),
                    AddressPredicate.ALWAYS);
            result.r1 = kept(0, first);
            result.r2 = kept(1, second);
        }
    }
}
