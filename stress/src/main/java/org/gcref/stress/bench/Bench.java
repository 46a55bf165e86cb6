package org.gcref.stress.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.gcref.models.judge.Subject;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Times a workload. The subjects take turns, a new JVM each time, so that a slow spell of the machine
 * falls on all of them and their ratios survive it.
 *
 * @param classpath where outside collectors are, or ""
 */
public record Bench(Workload workload, int rounds, String classpath) {

    /** The times of one subject's runs, and the figures of each, in rising order. Warm-ups are left out. */
    public record Timing(
            Subject subject,
            long medianNanos,
            long lowerQuartileNanos,
            long upperQuartileNanos,
            Map<String, List<Double>> figures) {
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

    private record Fork(List<Long> nanos, List<String> statistics) {}

    public List<Timing> run(List<Subject> subjects, Consumer<String> progress) {
        List<List<Fork>> forks = new ArrayList<>();
        subjects.forEach(subject -> forks.add(new ArrayList<>()));
        for (int round = 1; round <= rounds; round++) {
            for (int i = 0; i < subjects.size(); i++) {
                progress.accept("round " + round + " of " + rounds + ": " + subjects.get(i));
                forks.get(i).add(fork(subjects.get(i)));
            }
        }
        return IntStream.range(0, subjects.size())
                .mapToObj(i -> summarise(subjects.get(i), forks.get(i)))
                .toList();
    }

    private static Timing summarise(Subject subject, List<Fork> forks) {
        List<Long> sorted =
                forks.stream().flatMap(fork -> fork.nanos().stream()).sorted().toList();
        Map<String, List<Double>> values = new LinkedHashMap<>();
        forks.stream()
                .flatMap(fork -> fork.statistics().stream())
                .forEach(line -> HeapBenchmark.pairs(line)
                        .forEach((key, value) -> values.computeIfAbsent(key, absent -> new ArrayList<>())
                                .add(Double.valueOf(value))));
        values.values().forEach(Collections::sort);
        int count = sorted.size();
        return new Timing(subject, sorted.get(count / 2), sorted.get(count / 4), sorted.get(3 * count / 4), values);
    }

    private Fork fork(Subject subject) {
        try {
            Path file = Files.createTempFile("gcref-statistics", ".txt");
            try {
                List<Long> nanos = time(subject, file);
                return new Fork(
                        nanos,
                        Files.readAllLines(file)
                                .subList(workload.warmUps(), workload.warmUps() + workload.measurements()));
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private List<Long> time(Subject subject, Path statistics) {
        StringJoiner settings = new StringJoiner(" ");
        subject.settings().explicit().forEach((key, value) -> settings.add(key + "=" + value));
        OptionsBuilder builder = new OptionsBuilder();
        workload.parameters().forEach((key, value) -> builder.param(key, value));
        Options options = builder.include(Pattern.quote(workload.benchmark().getName()))
                .param("collector", subject.name())
                .param("settings", settings.toString())
                .param("classpath", classpath)
                .param("statistics", statistics.toString())
                .mode(Mode.SingleShotTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .warmupIterations(workload.warmUps())
                .measurementIterations(workload.measurements())
                .forks(1)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();
        try {
            RunResult result = new Runner(options).runSingle();
            return result.getBenchmarkResults().stream()
                    .flatMap(fork -> fork.getIterationResults().stream())
                    .map(iteration -> Math.round(iteration.getPrimaryResult().getScore()))
                    .toList();
        } catch (RunnerException e) {
            throw new BenchmarkFailure(subject + ": " + causeOf(e));
        }
    }

    private static String causeOf(Throwable e) {
        Throwable cause = e.getSuppressed().length > 0 ? e.getSuppressed()[0] : e.getCause();
        return cause == null ? e.toString() : causeOf(cause);
    }

    /** A benchmark's JVM failed, or found its data damaged. */
    public static final class BenchmarkFailure extends RuntimeException {
        BenchmarkFailure(String message) {
            super(message);
        }
    }
}
