package org.gcref.stress.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.gcref.models.oracle.Subject;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * A collector and a workload, run by JMH in a new JVM.
 *
 * @param classpath where outside collectors are, or ""
 */
public record Fork(Subject subject, Workload workload, String classpath) implements Candidate {
    @Override
    public String name() {
        return subject.name();
    }

    @Override
    public int workers() {
        return subject.workers();
    }

    @Override
    public Map<String, String> settings() {
        return subject.settings().explicit();
    }

    @Override
    public Sample run() throws IOException {
        Path file = Files.createTempFile("gcref-statistics", ".txt");
        file.toFile().deleteOnExit();
        try {
            List<Long> nanos = time(file);
            return new Sample(
                    nanos,
                    Files.readAllLines(file).stream()
                            .skip(workload.warmUps())
                            .map(Fork::figures)
                            .toList());
        } finally {
            Files.delete(file);
        }
    }

    private static Map<String, Double> figures(String line) {
        Map<String, Double> figures = new LinkedHashMap<>();
        HeapBenchmark.pairs(line).forEach((key, value) -> figures.put(key, Double.valueOf(value)));
        return figures;
    }

    private List<Long> time(Path statistics) {
        StringJoiner settings = new StringJoiner(" ");
        settings().forEach((key, value) -> settings.add(key + "=" + value));
        OptionsBuilder builder = new OptionsBuilder();
        workload.parameters().forEach((key, value) -> builder.param(key, value));
        if (workload.ordinaryPages()) {
            // The flag exists only on Linux.
            builder.jvmArgsAppend("-XX:+IgnoreUnrecognizedVMOptions", "-XX:-UseTransparentHugePages");
        }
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

    @Override
    public String toString() {
        return subject.toString();
    }
}
