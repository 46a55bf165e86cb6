package org.gcref.stress.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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
 * Times full collections of a tree. The subjects take turns, a new JVM each time, so that a slow spell of the machine
 * falls on all of them and their ratios survive it.
 *
 * @param classpath where outside collectors are, or ""
 */
public record Bench(int depth, int rounds, Garbage garbage, String classpath) {
    private static final int WARM_UPS = 8;
    private static final int MEASUREMENTS = 12;

    /** The times of one subject's collections, and the medians of its statistics after each. Warm-ups are left out. */
    public record Timing(
            Subject subject,
            long medianNanos,
            long lowerQuartileNanos,
            long upperQuartileNanos,
            Map<String, Double> statistics) {}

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
                .forEach(line -> TreeBenchmark.pairs(line)
                        .forEach((key, value) -> values.computeIfAbsent(key, absent -> new ArrayList<>())
                                .add(Double.valueOf(value))));
        Map<String, Double> medians = new LinkedHashMap<>();
        values.forEach(
                (key, all) -> medians.put(key, all.stream().sorted().toList().get(all.size() / 2)));
        int count = sorted.size();
        return new Timing(subject, sorted.get(count / 2), sorted.get(count / 4), sorted.get(3 * count / 4), medians);
    }

    private Fork fork(Subject subject) {
        try {
            Path file = Files.createTempFile("gcref-statistics", ".txt");
            try {
                List<Long> nanos = time(subject, file);
                return new Fork(nanos, Files.readAllLines(file).subList(WARM_UPS, WARM_UPS + MEASUREMENTS));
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
        Options options = new OptionsBuilder()
                .include(Pattern.quote(TreeBenchmark.class.getName()))
                .param("collector", subject.name())
                .param("settings", settings.toString())
                .param("classpath", classpath)
                .param("statistics", statistics.toString())
                .param("depth", Integer.toString(depth))
                .param("garbage", garbage.name())
                .mode(Mode.SingleShotTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .warmupIterations(WARM_UPS)
                .measurementIterations(MEASUREMENTS)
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

    /** A benchmark's JVM failed, or found its tree damaged. */
    public static final class BenchmarkFailure extends RuntimeException {
        BenchmarkFailure(String message) {
            super(message);
        }
    }
}
