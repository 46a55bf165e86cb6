package org.gcref.stress.bench;

import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/** An estimate, and the bounds of its 95% confidence interval. */
public record Interval(double estimate, double low, double high) {
    /** A count that is the same in every run. */
    public static Interval exactly(double value) {
        return new Interval(value, value, value);
    }

    /** False when there were too few rounds to say. */
    public boolean isBounded() {
        return Double.isFinite(low) && Double.isFinite(high);
    }

    /** The interval of a function of this quantity, which never falls as the quantity rises. */
    public Interval map(DoubleUnaryOperator rising) {
        double value = rising.applyAsDouble(estimate);
        return isBounded()
                ? new Interval(value, rising.applyAsDouble(low), rising.applyAsDouble(high))
                : new Interval(value, low, high);
    }

    /** The larger of two quantities. It is below a bound only if both are. */
    public Interval max(Interval other) {
        return new Interval(Math.max(estimate, other.estimate), Math.max(low, other.low), Math.max(high, other.high));
    }

    public Interval min(Interval other) {
        return new Interval(Math.min(estimate, other.estimate), Math.min(low, other.low), Math.min(high, other.high));
    }

    /** The estimate, and after it the bounds if there are any and they differ. */
    public String text(DoubleFunction<String> format) {
        return format.apply(estimate)
                + (isBounded() && low < high ? " (" + format.apply(low) + " to " + format.apply(high) + ")" : "");
    }
}
