package org.gcref.stress.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SeriesTest {
    private static Series of(Double... rounds) {
        return new Series(List.of(rounds));
    }

    /** The logarithms to base 2 are 0 to 4: mean 2, standard error √0.5, and t is 2.776 for four degrees of freedom. */
    @Test
    void theIntervalIsStudentsOnLogarithms() {
        Interval interval = of(1.0, 2.0, 4.0, 8.0, 16.0).interval();
        double margin = 2.776445 * Math.sqrt(0.5);
        assertThat(interval.estimate()).isCloseTo(4, within(1e-9));
        assertThat(interval.low()).isCloseTo(Math.pow(2, 2 - margin), within(1e-4));
        assertThat(interval.high()).isCloseTo(Math.pow(2, 2 + margin), within(1e-4));
    }

    @Test
    void itCoversTheTruthNineteenTimesInTwenty() {
        SplittableRandom random = new SplittableRandom(1);
        long covering = Stream.generate(() -> new Series(Stream.generate(() -> 3 * Math.exp(random.nextGaussian() / 5))
                                .limit(5)
                                .toList())
                        .interval())
                .limit(1000)
                .filter(interval -> interval.low() <= 3 && 3 <= interval.high())
                .count();
        assertThat(covering).isBetween(930L, 970L);
    }

    @Test
    void aSlowSpellThatFallsOnBothCancels() {
        assertThat(of(10.0, 30.0, 20.0).over(of(5.0, 15.0, 10.0)).interval()).isEqualTo(Interval.exactly(2));
    }

    @Test
    void oneRoundHasNoBoundsAndAZeroNoLogarithm() {
        assertThat(of(2.0).interval().isBounded()).isFalse();
        assertThat(of(2.0).interval().text(Double::toString)).isEqualTo("2.0");
        assertThat(of(0.0, 1.0, 2.0).interval().high()).isCloseTo(1 + 4.302653 / Math.sqrt(3), within(1e-4));
    }

    @Test
    void programsAreCombinedWithinEachRound() {
        List<Series> programs = List.of(of(1.0, 8.0), of(2.0, 1.0), of(32.0, 1.0));
        assertThat(Series.median(programs)).isEqualTo(of(2.0, 1.0));
        assertThat(Series.geometricMean(programs).estimate()).isCloseTo(Math.sqrt(4 * 2), within(1e-9));
    }

    @Test
    void candidatesTakeTurnsForwardsAndBackwards() {
        StringBuilder order = new StringBuilder();
        record Logged(String name, int workers, Map<String, String> settings, StringBuilder order)
                implements Candidate {
            @Override
            public Sample run() {
                order.append(name);
                return new Sample(List.of(1L, 10L, (long) order.length() + 1, 20L), List.of());
            }
        }
        List<Timing> timings = Timing.of(
                List.of(new Logged("a", 1, Map.of(), order), new Logged("b", 1, Map.of(), order)), 3, progress -> {});
        assertThat(order).hasToString("abbaab");
        assertThat(timings.get(0).part(0, 2).times()).isEqualTo(of(1.5, 3.0, 3.5));
        assertThat(timings.get(0).part(1, 2).times()).isEqualTo(of(15.0, 15.0, 15.0));
    }
}
