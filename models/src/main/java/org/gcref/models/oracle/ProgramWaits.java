package org.gcref.models.oracle;

import java.util.HashSet;
import java.util.Set;

/** Finds that every thread of a program is waiting for another, which is no fault of the collector's. */
final class ProgramWaits {
    private final Set<Object> stuck = new HashSet<>();
    private int threads;

    /** Rises whenever a thread may have stored something that the others have not looked at. */
    private long epoch;

    synchronized void begin(int count) {
        threads = count;
        changed();
    }

    synchronized void leave() {
        threads--;
        changed();
    }

    /** A thread begins or ends a wait. */
    synchronized void changed() {
        epoch++;
        stuck.clear();
    }

    synchronized long epoch() {
        return epoch;
    }

    /** Notes that a test which began in an epoch has failed, and says whether that now holds of every thread. */
    synchronized boolean allFailed(Object thread, long since) {
        if (since == epoch) {
            stuck.add(thread);
        }
        return since == epoch && stuck.size() == threads;
    }
}
