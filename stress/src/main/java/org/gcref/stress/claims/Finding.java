package org.gcref.stress.claims;

import java.util.function.Supplier;
import org.gcref.stress.bench.Interval;

/**
 * A claim with its measurement.
 *
 * @param evidence what was compared, with the figures for each program and the counts behind them
 * @param cause what makes this measurement fall outside the claim when it does; empty if that is not known
 */
public record Finding(Claim claim, Interval measured, String evidence, String cause) {
    Finding ifItDiffers(String why) {
        return new Finding(claim, measured, evidence, why);
    }

    /** The same, of a cause that takes time to find. */
    Finding ifItDiffers(Supplier<String> why) {
        return verdict() == Verdict.DIFFERS ? ifItDiffers(why.get()) : this;
    }

    public Verdict verdict() {
        return Verdict.of(measured, claim.holds());
    }

    public String note() {
        return verdict() != Verdict.DIFFERS
                ? evidence
                : evidence + " " + (cause.isEmpty() ? "Why it differs is not known." : cause);
    }
}
