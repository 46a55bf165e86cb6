package org.gcref.concurrent.scheduler;

import org.gcref.spec.machine.HaltedException;

/** For ending a collector's threads. */
public final class Halts {
    private Halts() {}

    /** Takes a step that a halt makes needless, since the threads are then ending already. */
    public static void unlessHalted(Runnable step) {
        try {
            step.run();
        } catch (HaltedException reported) {
            // Whoever halted the machine has reported the cause.
        }
    }
}
