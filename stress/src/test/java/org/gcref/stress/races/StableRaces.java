package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.gcref.concurrent.runtime.roots.StablePointers;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/**
 * One thread makes the stable pointer that grows the table, while another looks up an earlier one, to the object at 2.
 */
public final class StableRaces {
    private StableRaces() {}

    abstract static class Race {
        final StablePointers table;
        final long handle;

        Race() {
            Machine machine = new HardwareMachine();
            table = new StablePointers(machine);
            table.make(1);
            handle = table.make(2);
        }
    }

    @JCStressTest
    @Description("STABLE-POINTERS-HOLD")
    @Outcome(id = "2", expect = ACCEPTABLE, desc = "The look-up found its object.")
    @Outcome(expect = FORBIDDEN, desc = "The look-up found something else.")
    @BrokenTwin("old-table-freed")
    @State
    public static class Growth extends Race {
        @Actor
        public void maker() {
            table.make(3);
        }

        @Actor
        public void reader(I_Result result) {
            result.r1 = table.lookUp(handle);
        }
    }
}
