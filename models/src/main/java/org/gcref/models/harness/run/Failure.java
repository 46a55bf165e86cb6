package org.gcref.models.harness.run;

import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Invariant;

/**
 * Why a run failed.
 *
 * @param invariant what the collector violated; null if it did nothing wrong but the program's expectation was not met
 * @param line where the program was, or 0
 */
public record Failure(@Nullable Invariant invariant, String detail, int line) {
    /** This failure, with more said of it. */
    public Failure and(String more) {
        return new Failure(invariant, detail + more, line);
    }

    @Override
    public String toString() {
        return invariant == null ? detail : invariant + " is violated: " + detail;
    }
}
