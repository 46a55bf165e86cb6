package org.gcref.concurrent.runtime;

import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Words;

/** Mutual exclusion for short sections that contain no safepoint. Not reentrant. */
public final class Lock {
    private static final long FREE = 0;
    private static final long HELD = 1;

    private final Words state;
    private final Signal released;

    public Lock(Machine machine, String name) {
        state = machine.words(name, 1);
        released = machine.signal(name);
    }

    public void lock() {
        while (!state.compareAndSet(0, FREE, HELD)) {
            released.await(() -> state.getOpaque(0) == FREE);
        }
    }

    public void unlock() {
        // Release: pairs with the CAS in lock, so the next holder sees this one's writes.
        state.setRelease(0, FREE);
        released.wake();
    }
}
