package org.gcref.stress.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The times of one candidate's runs, and each of their figures, in rising order. */
public record Timing(Candidate candidate, List<Long> nanos, Map<String, List<Double>> figures) {
    /**
     * Times candidates. They take turns, a new process each time, so that a slow spell of the machine falls on all of them
     * and their ratios survive it.
     */
    public static List<Timing> of(List<? extends Candidate> candidates, int rounds, Consumer<String> progress) {
        List<List<Candidate.Sample>> samples = new ArrayList<>();
        candidates.forEach(candidate -> samples.add(new ArrayList<>()));
        try {
            for (int round = 1; round <= rounds; round++) {
                for (int row = 0; row < candidates.size(); row++) {
                    progress.accept("round " + round + " of " + rounds + ": " + candidates.get(row));
                    samples.get(row).add(candidates.get(row).run());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return IntStream.range(0, candidates.size())
                .mapToObj(row -> summarise(candidates.get(row), samples.get(row)))
                .toList();
    }

    private static Timing summarise(Candidate candidate, List<Candidate.Sample> samples) {
        Map<String, List<Double>> figures = new LinkedHashMap<>();
        samples.stream()
                .flatMap(sample -> sample.figures().stream())
                .forEach(run -> run.forEach((key, value) -> figures.computeIfAbsent(key, absent -> new ArrayList<>())
                        .add(value)));
        figures.values().forEach(Collections::sort);
        return new Timing(
                candidate,
                samples.stream()
                        .flatMap(sample -> sample.nanos().stream())
                        .sorted()
                        .toList(),
                figures);
    }

    public String label() {
        return candidate.toString();
    }

    public long medianNanos() {
        return quartileNanos(2);
    }

    public long quartileNanos(int quartile) {
        return nanos.get(quartile * nanos.size() / 4);
    }

    /** This one's time as a share of another's. */
    public double over(Timing other) {
        return (double) medianNanos() / other.medianNanos();
    }

    /** The median of each figure. */
    public Map<String, Double> statistics() {
        Map<String, Double> medians = new LinkedHashMap<>();
        figures.keySet().forEach(key -> medians.put(key, median(key)));
        return medians;
    }

    /** A figure's median; 0 if there is no such figure. */
    public double median(String key) {
        List<Double> all = figures.getOrDefault(key, List.of(0.0));
        return all.get(all.size() / 2);
    }

    public double most(String key) {
        return Collections.max(figures.getOrDefault(key, List.of(0.0)));
    }
}
