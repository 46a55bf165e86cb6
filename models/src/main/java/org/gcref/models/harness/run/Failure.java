package org.gcref.models.harness.run;

import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.AccessLog;
import org.gcref.models.machine.Sites;
import org.gcref.models.machine.explore.Interleaving;
import org.gcref.models.program.UnmetExpectation;
import org.gcref.spec.Invariant;
import org.gcref.spec.InvariantViolation;

/**
 * Why a run failed.
 *
 * @param invariant what the collector violated; null if it did nothing wrong but the program's expectation was not met
 * @param line where the program was, or 0
 */
public record Failure(@Nullable Invariant invariant, String detail, int line) {
    /** What a run has thrown, with the source lines that its log can add. */
    static Failure of(Throwable cause, int line, AccessLog log) {
        String message = String.valueOf(cause.getMessage());
        if (cause instanceof UnmetExpectation) {
            return new Failure(null, message, line);
        }
        String thrown = Sites.suffix(Sites.of(cause)) + log.lastRead();
        if (!(cause instanceof InvariantViolation violation)) {
            return new Failure(Invariant.NO_CRASH, cause + thrown, line);
        }
        Failure failure = new Failure(violation.invariant(), message, line);
        if (Sites.isThrownByCollector(cause)) {
            return failure.and(thrown);
        }
        return violation.invariant() == Invariant.TERMINATES ? failure.and(log.ofWaits()) : failure;
    }

    /** With the lines of its schedule. A data race has named its own, and an unmet expectation blames none. */
    Failure under(Interleaving schedule) {
        return invariant == null || invariant == Invariant.NO_DATA_RACE ? this : and(schedule.turns());
    }

    /** This failure, with more said of it. */
    public Failure and(String more) {
        return new Failure(invariant, detail + more, line);
    }

    @Override
    public String toString() {
        return invariant == null ? detail : invariant + " is violated: " + detail;
    }
}
