package org.gcref.stress.claims;

import java.util.Locale;

/** How a claim's quantity is written. */
public enum Unit {
    /** A ratio, as the percentage by which it is above or below 1. */
    CHANGE,
    SHARE,
    TIMES;

    public String format(double value) {
        String text = switch (this) {
            case CHANGE -> percent("%+", value - 1);
            case SHARE -> percent("%", value);
            case TIMES -> String.format(Locale.ROOT, Math.abs(value) < 0.1 ? "%.3f" : "%.2f", value);
        };
        return text.replace('-', '−');
    }

    private static String percent(String flags, double share) {
        return String.format(Locale.ROOT, flags + (Math.abs(share) < 0.0995 ? ".1f%%" : ".0f%%"), 100 * share);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
