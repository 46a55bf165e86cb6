package org.gcref.models.machine.explore;

import org.checkerframework.checker.nullness.qual.Nullable;

/** What picks the steps of a run. */
interface Chooser {
    /** Picks the next step of a run; null if every way on is covered by other runs. Some thread is enabled. */
    @Nullable
    Choice choose(Schedule run);

    /** Whether an earlier run has made the same choices up to and including this step. */
    default boolean repeats(int step) {
        return false;
    }

    /** Whether the run is to forget {@linkplain Attempts failed attempts}. */
    default boolean forgetsFailedAttempts() {
        return false;
    }

    /** One that picks run after run. */
    interface Series extends Chooser {
        /** Prepares another run after one has ended, and says whether there is one. */
        boolean advance(Schedule ended);

        /** Whether the runs so far have left a schedule out because of a bound. */
        boolean wasBounded();
    }
}
