package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.gcref.concurrent.runtime.roots.SparkPool;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/**
 * The owner of a pool with the sparks 1 and 2 pops twice, while a thief steals twice. Each reports the sum of what it
 * got.
 */
public final class SparkRaces {
    private SparkRaces() {}

    abstract static class Race {
        final SparkPool pool;

        Race() {
            Machine machine = new HardwareMachine();
            pool = new SparkPool(machine);
            pool.push(1);
            pool.push(2);
        }
    }

    @JCStressTest
    @Description("SPARK-TAKEN-ONCE")
    @Outcome(id = "3, 0", expect = ACCEPTABLE, desc = "The owner got both.")
    @Outcome(id = "2, 1", expect = ACCEPTABLE, desc = "Each got one.")
    @Outcome(id = "0, 3", expect = ACCEPTABLE, desc = "The thief got both.")
    @Outcome(expect = FORBIDDEN, desc = "A spark was lost, or taken twice.")
    @BrokenTwin("last-spark-twice")
    @State
    public static class PopAgainstSteal extends Race {
        @Actor
        public void owner(II_Result result) {
            result.r1 = pool.pop() + pool.pop();
        }

        @Actor
        public void thief(II_Result result) {
            result.r2 = pool.steal() + pool.steal();
        }
    }
}
