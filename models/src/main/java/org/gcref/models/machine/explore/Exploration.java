package org.gcref.models.machine.explore;

import java.util.List;
import java.util.Locale;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * What a search established.
 *
 * @param schedules how many runs were begun
 * @param executions how many of them ran to the end. The others were found to be equivalent to another, and cut short.
 * @param finished false if the search gave up at its limit
 * @param counterexample null if no run failed
 */
public record Exploration(
        Coverage coverage,
        long schedules,
        long executions,
        boolean finished,
        @Nullable Counterexample counterexample) {
    /** Which schedules the search covers. */
    public enum Coverage {
        /** All. */
        EXHAUSTIVE,
        /** All within the bounds on preemptions and stale reads. */
        BOUNDED,
        /** Some. */
        SAMPLED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * A failing schedule.
     *
     * @param fewest whether it is known that no failing schedule has fewer preemptions
     */
    public record Counterexample(
            Throwable cause, int preemptions, int staleReads, boolean fewest, String token, Interleaving interleaving) {
        /** Its shared accesses as a table, with a column for each thread. */
        public List<String> trace() {
            return interleaving.lines();
        }
    }
}
