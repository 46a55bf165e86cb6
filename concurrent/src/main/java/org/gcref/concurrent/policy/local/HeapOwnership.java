package org.gcref.concurrent.policy.local;

import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Words;

/**
 * Who may touch a local heap (LOCAL-IS-PRIVATE): its owner while it runs, and otherwise one processor at a time that
 * has taken it over (section 5.7). A takeover contains no safepoint and waits for nothing, so the owner can spin for
 * its end.
 */
public final class HeapOwnership {
    private static final long VACANT = 0;
    private static final long HELD = 1;

    private final Machine machine;
    private final Words state;
    private final Signal vacated;

    /** A heap that nobody holds. Whoever waits for it to be {@linkplain #isVacant vacant} does so on the signal. */
    public HeapOwnership(Machine machine, Signal vacated) {
        this.machine = machine;
        this.vacated = vacated;
        state = machine.words("tenure", 1);
    }

    public boolean tryTake() {
        return state.compareAndSet(0, VACANT, HELD);
    }

    /** For the owner, as it begins to run. */
    public void reclaim() {
        while (!tryTake()) {
            machine.announce("ownership.awaited");
            state.awaitChange(0, HELD);
        }
    }

    public void vacate() {
        // Release: pairs with the CAS in tryTake, and hands over the whole heap.
        state.setRelease(0, VACANT);
        vacated.wake();
    }

    boolean isVacant() {
        return state.getOpaque(0) == VACANT;
    }
}
