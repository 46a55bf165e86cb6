package org.gcref.stress.claims;

import org.gcref.stress.bench.Interval;

/** What a measurement says of a claim. */
public enum Verdict {
    AGREES("agrees"),
    DIFFERS("differs"),
    CANNOT_TELL("cannot tell here");

    private final String text;

    Verdict(String text) {
        this.text = text;
    }

    /** It agrees if the whole interval is in the claim's range, and differs if none of it is. */
    public static Verdict of(Interval measured, Range holds) {
        if (!measured.isBounded()) {
            return CANNOT_TELL;
        }
        if (measured.low() >= holds.low() && measured.high() <= holds.high()) {
            return AGREES;
        }
        return measured.high() < holds.low() || measured.low() > holds.high() ? DIFFERS : CANNOT_TELL;
    }

    @Override
    public String toString() {
        return text;
    }
}
