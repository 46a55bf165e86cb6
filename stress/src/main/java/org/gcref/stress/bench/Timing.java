package org.gcref.stress.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What one candidate's processes measured, a sample for each round. */
public record Timing(Candidate candidate, List<Candidate.Sample> rounds) {
    /**
     * Times candidates. They take turns, a new process each time, so that a slow spell of the machine falls on all of them
     * and their ratios survive it. Every other round goes backwards, so that a drift favours none.
     */
    public static List<Timing> of(List<? extends Candidate> candidates, int rounds, Consumer<String> progress) {
        List<Timing> timings = candidates.stream()
                .map(candidate -> new Timing(candidate, new ArrayList<>()))
                .toList();
        try {
            for (int round = 1; round <= rounds; round++) {
                for (int turn = 0; turn < timings.size(); turn++) {
                    Timing timing = timings.get(round % 2 == 1 ? turn : timings.size() - 1 - turn);
                    progress.accept("round " + round + " of " + rounds + ": " + timing.label());
                    timing.rounds.add(timing.candidate.run());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return timings;
    }

    /** The runs of one of several jobs that took turns in each process. */
    public Timing part(int job, int jobs) {
        return new Timing(
                candidate,
                rounds.stream()
                        .map(sample -> new Candidate.Sample(
                                everyNth(sample.nanos(), job, jobs), everyNth(sample.figures(), job, jobs)))
                        .toList());
    }

    private static <T> List<T> everyNth(List<T> all, int first, int step) {
        return IntStream.iterate(first, index -> index < all.size(), index -> index + step)
                .mapToObj(all::get)
                .toList();
    }

    public String label() {
        return candidate.toString();
    }

    /** The times of all runs, in rising order. */
    public List<Long> nanos() {
        return rounds.stream()
                .flatMap(sample -> sample.nanos().stream())
                .sorted()
                .toList();
    }

    public long medianNanos() {
        return nanos().get(nanos().size() / 2);
    }

    /** The median time in each round. */
    public Series times() {
        return new Series(rounds.stream()
                .map(sample -> medianOf(sample.nanos().stream().map(Long::doubleValue)))
                .toList());
    }

    /** A figure's median in each round. */
    public Series series(String key) {
        return new Series(
                rounds.stream().map(sample -> medianOf(values(sample, key))).toList());
    }

    /** This one's time as a share of another's. */
    public Series over(Timing other) {
        return times().over(other.times());
    }

    public boolean has(String key) {
        return values(key).findAny().isPresent();
    }

    /** The median of each figure. */
    public Map<String, Double> statistics() {
        Map<String, Double> medians = new LinkedHashMap<>();
        rounds.stream()
                .flatMap(sample -> sample.figures().stream())
                .forEach(run -> run.keySet().forEach(key -> medians.computeIfAbsent(key, this::median)));
        return medians;
    }

    /** A figure's median over all runs; 0 if there is no such figure. */
    public double median(String key) {
        return medianOf(values(key));
    }

    public double most(String key) {
        return values(key).reduce(0.0, Math::max);
    }

    private Stream<Double> values(String key) {
        return rounds.stream().flatMap(sample -> values(sample, key));
    }

    private static Stream<Double> values(Candidate.Sample sample, String key) {
        return sample.figures().stream().filter(run -> run.containsKey(key)).map(run -> run.getOrDefault(key, 0.0));
    }

    private static double medianOf(Stream<Double> values) {
        List<Double> sorted = values.sorted().toList();
        return sorted.isEmpty() ? 0 : (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }
}
