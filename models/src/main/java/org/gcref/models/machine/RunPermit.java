package org.gcref.models.machine;

import java.util.concurrent.locks.LockSupport;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The right to run, as one thread waits for it. Giving it orders the giver's writes before the taker's reads. */
public final class RunPermit {
    /** The turn usually comes back sooner than a sleeping thread could be woken. More tries only delay other runs. */
    private static final int YIELDS = 4;

    private volatile boolean given;
    private volatile @Nullable Thread parked;

    public void give() {
        given = true;
        Thread sleeper = parked;
        if (sleeper != null) {
            LockSupport.unpark(sleeper);
        }
    }

    /** Waits until it has been given. An interrupt does not end the wait. */
    @SuppressWarnings("ThreadPriorityCheck") // The thread with the turn may be waiting for this core.
    public void take() {
        boolean interrupted = false;
        for (int tries = 0; !given; tries++) {
            if (tries < YIELDS) {
                Thread.yield();
            } else if (parked == null) {
                parked = Thread.currentThread();
            } else {
                LockSupport.park(this);
                interrupted |= Thread.interrupted();
            }
        }
        parked = null;
        given = false;
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
