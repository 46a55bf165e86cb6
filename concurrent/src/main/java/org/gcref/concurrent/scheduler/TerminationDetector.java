package org.gcref.concurrent.scheduler;

import java.util.function.BooleanSupplier;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Words;

/**
 * Detects the end of a collection (section 3.5; IDLE-MEANS-NO-WORK). A worker counts itself out only when it has found
 * no work, and back in before it takes any. Only a counted worker makes work. So when the count is zero there is none.
 *
 * <p>Note [The count can rise from zero]: the paper says that it cannot. A worker sees a pending block; another takes
 * it, finishes, and counts down to zero; the first then counts up, finds nothing and counts down again. That is
 * harmless, but the count may be {@linkplain #reset reset} only after every worker has left, which {@link WorkerGang} waits
 * for.
 */
public final class TerminationDetector {
    private final Machine machine;
    private final int workers;
    private final Words running;
    private final Signal changed;

    public TerminationDetector(Machine machine, int workers) {
        this.machine = machine;
        this.workers = workers;
        running = machine.words("running", 1);
        changed = machine.signal("work or termination");
    }

    /** Counts every worker as running. */
    public void reset() {
        running.set(0, workers);
    }

    /** Tells the idle workers that there may be work. */
    public void offerWork() {
        changed.wake();
    }

    /**
     * Idles a worker that has found no work.
     *
     * @return true if it is counted again and should look for work; false if the collection is over
     */
    public boolean awaitWork(BooleanSupplier anyWork) {
        if (running.getAndAdd(0, -1) == 1) {
            changed.wake();
            return false;
        }
        boolean[] over = new boolean[1];
        changed.await(() -> {
            over[0] = running.getOpaque(0) == 0;
            return over[0] || anyWork.getAsBoolean();
        });
        if (over[0]) {
            return false;
        }
        // Atomic: a lost decrement is a hang, and a lost increment lets workers leave early (IDLE-MEANS-NO-WORK).
        machine.announce(running.getAndAdd(0, 1) == 0 ? "termination.rose-from-zero" : "termination.resumed");
        return true;
    }

    public long peekRunning() {
        return running.peek(0);
    }
}
