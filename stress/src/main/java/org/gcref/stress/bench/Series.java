package org.gcref.stress.bench;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A figure from each round. The runs within a process are not independent, so a process gives one figure. Series are
 * combined round by round, since the processes of a round ran close together in time.
 */
public record Series(List<Double> rounds) {
    private static final double CONFIDENCE = 0.95;

    public Series over(Series other) {
        return combine(List.of(this, other), pair -> pair[0] / Math.max(Double.MIN_NORMAL, pair[1]));
    }

    public Series plus(Series other) {
        return combine(List.of(this, other), StatUtils::sum);
    }

    public static Series geometricMean(List<Series> all) {
        return combine(all, StatUtils::geometricMean);
    }

    public static Series median(List<Series> all) {
        return combine(all, values -> StatUtils.percentile(values, 50));
    }

    private static Series combine(List<Series> all, ToDoubleFunction<double[]> function) {
        return new Series(IntStream.range(0, all.get(0).rounds.size())
                .mapToObj(round -> function.applyAsDouble(all.stream()
                        .mapToDouble(series -> series.rounds.get(round))
                        .toArray()))
                .toList());
    }

    public double estimate() {
        return interval().estimate();
    }

    /** The geometric mean, with Student's t interval on the logarithms. If a round gave 0, the same without logarithms. */
    public Interval interval() {
        double[] values = rounds.stream().mapToDouble(value -> value).toArray();
        if (values.length > 1 && StatUtils.min(values) == StatUtils.max(values)) {
            return Interval.exactly(values[0]);
        }
        return StatUtils.min(values) > 0
                ? student(Arrays.stream(values).map(Math::log).toArray()).map(Math::exp)
                : student(values);
    }

    private static Interval student(double[] values) {
        double mean = StatUtils.mean(values);
        double margin = values.length < 2
                ? Double.POSITIVE_INFINITY
                : new TDistribution(values.length - 1).inverseCumulativeProbability((1 + CONFIDENCE) / 2)
                        * Math.sqrt(StatUtils.variance(values) / values.length);
        return new Interval(mean, mean - margin, mean + margin);
    }
}
