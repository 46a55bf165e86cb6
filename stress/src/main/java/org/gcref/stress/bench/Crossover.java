package org.gcref.stress.bench;

import java.util.List;
import java.util.OptionalDouble;

/** Sansom's comparison of copying with compaction (section 4). */
public final class Crossover {
    /** The residency at which k is defined. */
    public static final double THIRD = 1.0 / 3;

    /** Where efficiency is measured. Copying cannot go beyond a half. */
    public static final List<Double> RESIDENCIES = List.of(0.15, 0.24, THIRD, 0.42);

    private Crossover() {}

    /** Equation 7. When compaction costs no more than twice as much as copying, it always pays. */
    public static double residency(double k) {
        return k <= 2 ? 0 : (k / 2 - 1) / (k - 1);
    }

    /** The words that a collection frees in a nanosecond, if the collector can fill this share of the heap. */
    public static double efficiency(double share, double residency, long liveWords, long nanos) {
        return liveWords * (share / residency - 1) / nanos;
    }

    /**
     * Where copying stops being the more efficient, given how much more efficient it is at each of the
     * {@link #RESIDENCIES}. Efficiency is linear in the reciprocal of the residency, so that is what is interpolated.
     */
    public static OptionalDouble crossing(List<Double> lead) {
        for (int next = 1; next < lead.size(); next++) {
            if (lead.get(next - 1) > 0 && lead.get(next) <= 0) {
                double part = lead.get(next - 1) / (lead.get(next - 1) - lead.get(next));
                return OptionalDouble.of(1 / ((1 - part) / RESIDENCIES.get(next - 1) + part / RESIDENCIES.get(next)));
            }
        }
        return OptionalDouble.empty();
    }
}
