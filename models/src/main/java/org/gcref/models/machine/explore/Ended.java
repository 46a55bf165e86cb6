package org.gcref.models.machine.explore;

import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;

/** What is kept of a {@link Schedule} once it has ended. */
record Ended(
        @Nullable Throwable failure,
        boolean whole,
        Map<Integer, Choice> deviations,
        boolean forgets,
        int preemptions,
        int staleReads) {
    static Ended of(Schedule run) {
        return new Ended(
                run.haltedBy() instanceof Schedule.Cut ? null : run.haltedBy(),
                run.isWhole(),
                run.deviations(),
                run.forgetsFailedAttempts(),
                run.preemptions(),
                run.staleValues());
    }
}
