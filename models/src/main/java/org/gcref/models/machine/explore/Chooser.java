package org.gcref.models.machine.explore;

import org.checkerframework.checker.nullness.qual.Nullable;

/** A way of picking schedules, run after run. */
interface Chooser {
    /** Picks the next step of a run; null if every way on is covered by other runs. Some thread is enabled. */
    @Nullable
    Choice choose(Schedule run);

    /** Whether an earlier run has made the same choices up to and including this step. */
    default boolean repeats(int step) {
        return false;
    }

    /** Prepares another run after one has ended, and says whether there is one. */
    boolean advance(Schedule ended);

    /** Whether the runs so far have left a schedule out because of a bound. */
    boolean wasBounded();
}
