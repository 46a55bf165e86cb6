package org.gcref.concurrent.util;

import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/** A spin lock, for short sections that contain no safepoint. Not reentrant. */
public final class SpinLock {
    private static final int STATE = 0;
    private static final int CONTENDED = 1;
    private static final long FREE = 0;
    private static final long HELD = 1;

    private final Machine machine;
    private final Words words;

    public SpinLock(Machine machine, String name) {
        this.machine = machine;
        words = machine.words(name, 2);
    }

    public void lock() {
        boolean waited = machine.retry(() -> {
            if (words.compareAndSet(STATE, FREE, HELD)) {
                return true;
            }
            words.awaitChange(STATE, HELD);
            return false;
        });
        if (waited) {
            words.set(CONTENDED, words.get(CONTENDED) + 1);
        }
    }

    public void unlock() {
        // Release: pairs with the CAS in lock, so the next holder sees this one's writes.
        words.setRelease(STATE, FREE);
    }

    /** How many times a thread has had to wait. */
    public long contention() {
        return words.peek(CONTENDED);
    }
}
