package org.gcref.stress.claims;

/** The values for which a claim holds. Either bound may be infinite. */
public record Range(double low, double high) {
    /** A change that a paper calls slight or nil is taken to be under this. */
    private static final double LITTLE = 0.10;

    /** A change whose size a paper does not give must be at least this. */
    private static final double SOME = 0.01;

    static final Range LITTLE_MORE = atMost(1 + LITTLE);
    static final Range LITTLE_LESS = atLeast(1 - LITTLE);
    static final Range LITTLE_CHANGED = new Range(1 - LITTLE, 1 + LITTLE);
    static final Range MORE = atLeast(1 + SOME);
    static final Range LESS = atMost(1 - SOME);

    static Range atLeast(double low) {
        return new Range(low, Double.POSITIVE_INFINITY);
    }

    static Range atMost(double high) {
        return new Range(Double.NEGATIVE_INFINITY, high);
    }

    /** A change in the same direction as this ratio's, and of at least half its size. */
    static Range halfOf(double ratio) {
        return ratio < 1 ? atMost((1 + ratio) / 2) : atLeast((1 + ratio) / 2);
    }

    public String text(Unit unit) {
        return Double.isInfinite(low)
                ? "≤ " + unit.format(high)
                : Double.isInfinite(high) ? "≥ " + unit.format(low) : unit.format(low) + " to " + unit.format(high);
    }
}
