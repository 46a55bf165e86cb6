package org.gcref.concurrent.scheduler;

import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Words;

/**
 * The right to collect, which threads get in the order of asking. A thread that waits for it must not count as running.
 */
public final class CollectorLock {
    private static final int NEXT = 0;
    private static final int SERVING = 1;

    private final Words tickets;
    private final Signal passed;

    public CollectorLock(Machine machine) {
        tickets = machine.words("turn", 2);
        passed = machine.signal("the turn to collect");
    }

    public void take() {
        long ticket = tickets.getAndAdd(NEXT, 1);
        passed.await(() -> tickets.getAcquire(SERVING) == ticket);
    }

    public void pass() {
        // Release: pairs with the acquire in take, and hands over all of the collector's own state.
        tickets.setRelease(SERVING, tickets.get(SERVING) + 1);
        passed.wake();
    }
}
