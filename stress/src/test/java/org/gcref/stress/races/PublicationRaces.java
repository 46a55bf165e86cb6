package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.policy.parallelcopy.Forwarding;
import org.gcref.spec.Header;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/**
 * One worker evacuates an object. Another follows the forwarding pointer, if it sees one, and adds up the copy's data.
 */
public final class PublicationRaces {
    private PublicationRaces() {}

    abstract static class Race {
        private final Machine machine = new HardwareMachine();
        final HeapMemory memory = Fixture.heapWithObject(machine);
        final Forwarding claim = new Forwarding(machine, memory);

        int read() {
            if (Header.isObject(memory.getOpaque(Fixture.OBJECT))) {
                return -1;
            }
            int copy = claim.awaitForwarding(Fixture.OBJECT);
            return (int) (memory.get(copy + 1) + memory.get(copy + 2));
        }
    }

    @JCStressTest
    @Description("COPY-BEFORE-FORWARD")
    @Outcome(id = "-1", expect = ACCEPTABLE, desc = "The reader came before the claim.")
    @Outcome(id = "42", expect = ACCEPTABLE, desc = "The reader found the whole copy.")
    @Outcome(expect = FORBIDDEN, desc = "The reader reached a copy that was not whole.")
    @BrokenTwin("forwards-long-before-copying")
    @State
    public static class CopyFirst extends Race {
        @Actor
        public void copier() {
            claim.evacuate(Forwarding.Strategy.LOCK, Fixture.OBJECT, Fixture.HEADER, Fixture.FIRST_COPY);
        }

        @Actor
        public void reader(I_Result result) {
            result.r1 = read();
        }
    }
}
