package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.concurrent.atomic.AtomicInteger;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.concurrent.policy.block.PendingBlockSet;
import org.gcref.concurrent.scheduler.TerminationDetector;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/**
 * One worker exports a block while the other goes idle. Either may scan it. As each leaves, it reports how many scans
 * have been finished.
 */
public final class TerminationRaces {
    private TerminationRaces() {}

    abstract static class Race {
        private final Machine machine = new HardwareMachine();
        private final PendingBlockSet pending =
                new PendingBlockSet(machine, new BlockDescriptors(machine, 1, 8), "pending");
        private final TerminationDetector termination = new TerminationDetector(machine, 2);
        private final AtomicInteger scans = new AtomicInteger();

        Race() {
            termination.reset();
        }

        int work(boolean exports) {
            if (exports) {
                pending.add(0);
                termination.offerWork();
            }
            do {
                scan();
            } while (termination.awaitWork(() -> pending.size() > 0));
            return scans.get();
        }

        private void scan() {
            if (pending.take() != BlockDescriptors.NONE) {
                for (int word = 0; word < 16; word++) {
                    Thread.onSpinWait();
                }
                scans.incrementAndGet();
            }
        }
    }

    @JCStressTest
    @Description("IDLE-MEANS-NO-WORK")
    @Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "The block was scanned once, before either worker left.")
    @Outcome(expect = FORBIDDEN, desc = "A worker left while the block was pending or being scanned.")
    @BrokenTwin("works-uncounted")
    @State
    public static class CountThenTake extends Race {

        @Actor
        public void exporter(II_Result result) {
            result.r1 = work(true);
        }

        @Actor
        public void idler(II_Result result) {
            result.r2 = work(false);
        }
    }
}
