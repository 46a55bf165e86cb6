package org.gcref.cli;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.gcref.models.judge.Subject;
import org.gcref.spec.SettingsException;
import org.gcref.stress.bench.Bench;
import org.gcref.stress.bench.Comparisons;
import org.gcref.stress.bench.Garbage;
import org.gcref.stress.bench.SparkProgram;
import org.gcref.stress.bench.Tree;
import org.gcref.stress.bench.Workload;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gcref bench}. */
@Command(name = "bench", description = "Times collectors, each in JVMs of its own.")
final class BenchCommand extends BaseCommand {
    private static final int MAX_DEPTH = 26;

    @Mixin
    private Selection selection = new Selection();

    @Parameters(
            paramLabel = "NAME",
            arity = "0..1",
            description = {
                "tree (the default): a full collection of a binary tree, on each selected collector.",
                "parallel: the same on cheney, and on parallel with each way of claiming.",
                "crossover: compaction's cost against copying's, and the residency at which it starts to pay.",
                "pauses: what a mutating client feels of the mostly-parallel collectors, and of their stop-the-world modes.",
                "sparks: two parallel programs on parallel and on local-heaps, with as many threads as cores and with twice as many."
            })
    private String name = "tree";

    @Option(names = "--depth", paramLabel = "N", description = "The depth of the tree. Default: ${DEFAULT-VALUE}.")
    private int depth = 22;

    @Option(
            names = "--megabytes",
            paramLabel = "N",
            description = "The live data for pauses. Default: ${DEFAULT-VALUE}.")
    private int megabytes = 100;

    @Option(
            names = "--size",
            paramLabel = "N",
            description = "The size of the programs for sparks, such as the queens. Default: ${DEFAULT-VALUE}.")
    private int size = 11;

    @Option(names = "--rounds", paramLabel = "N", description = "JVMs for each row. Default: ${DEFAULT-VALUE}.")
    private int rounds = 3;

    @Override
    Status run(Output output) {
        inRange("--depth", depth, 1, MAX_DEPTH);
        inRange("--rounds", rounds, 1, 1000);
        inRange("--size", size, 2, 16);
        inRange("--megabytes", megabytes, 1, 2000);
        try {
            switch (name) {
                case "tree" -> measure(output, selection.subjects(), Garbage.NONE);
                case "crossover" ->
                    List.of(Garbage.AFTER, Garbage.BETWEEN).forEach(garbage -> crossover(output, garbage));
                case "parallel" -> measure(output, Comparisons.parallel(selection.subjects()), Garbage.NONE);
                case "pauses" ->
                    List.of(false, true)
                            .forEach(all -> PauseTable.print(
                                    output,
                                    time(
                                            output,
                                            Workload.pauses(megabytes, all),
                                            Comparisons.pauses(selection.subjects())),
                                    megabytes,
                                    all));
                case "sparks" -> sparks(output);
                default ->
                    throw new SettingsException(
                            "unknown benchmark '" + name + "'; there are tree, parallel, crossover, pauses and sparks");
            }
            return Status.PASS;
        } catch (Bench.BenchmarkFailure e) {
            output.error("gcref: the benchmark failed on " + e.getMessage());
            return Status.FAIL;
        }
    }

    private void sparks(Output output) {
        int cores = Runtime.getRuntime().availableProcessors();
        for (SparkProgram program : SparkProgram.values()) {
            for (int threads : new int[] {cores, 2 * cores}) {
                List<Subject> subjects = Comparisons.sparks(selection.subjects(), threads);
                SparkTable.print(
                        output, time(output, Workload.sparks(program, size, threads), subjects), program, threads);
            }
        }
    }

    private void crossover(Output output, Garbage garbage) {
        List<Bench.Timing> timings = measure(output, Comparisons.crossover(selection.subjects()), garbage);
        double ratio = (double) timings.get(1).medianNanos() / timings.get(0).medianNanos();
        double residency = Comparisons.crossoverResidency(ratio);
        output.text(String.format(Locale.ROOT, "k = %.2f, so r* = %.0f%%", ratio, 100 * residency));
        output.row(new Output.Row()
                .put("benchmark", name)
                .put("garbage", garbage.description())
                .put("k", ratio)
                .put("crossoverResidency", residency));
    }

    private List<Bench.Timing> time(Output output, Workload workload, List<Subject> subjects) {
        return new Bench(workload, rounds, selection.classpath()).run(subjects, output::progress);
    }

    /** The width of a column of subjects. */
    static int width(List<Bench.Timing> timings) {
        return 2
                + timings.stream()
                        .mapToInt(timing -> timing.subject().toString().length())
                        .max()
                        .orElse(0);
    }

    /** The keys that every benchmark's rows have. */
    static Output.Row row(String benchmark, Bench.Timing timing) {
        Subject subject = timing.subject();
        return new Output.Row()
                .put("benchmark", benchmark)
                .put("collector", subject.name())
                .put("workers", subject.workers())
                .put("settings", subject.settings().explicit())
                .put("medianNanos", timing.medianNanos())
                .put("statistics", timing.statistics());
    }

    private List<Bench.Timing> measure(Output output, List<Subject> subjects, Garbage garbage) {
        List<Bench.Timing> timings = time(output, Workload.tree(depth, garbage), subjects);
        long objects = Tree.nodes(depth);
        int width = width(timings);
        output.text(
                "One full collection of a tree of " + Output.count(objects, "object") + " with " + garbage.description()
                        + ", on " + Output.count(Runtime.getRuntime().availableProcessors(), "core") + ":");
        output.text(" ".repeat(width) + "  median ms       quartiles  ns/object  speed  balance  waste");
        for (Bench.Timing timing : timings) {
            Subject subject = timing.subject();
            output.text(Output.pad(subject.toString(), width)
                    + String.format(
                            Locale.ROOT,
                            "%11.1f %7.1f-%-7.1f %10.1f %6.2f",
                            timing.medianNanos() / 1e6,
                            timing.lowerQuartileNanos() / 1e6,
                            timing.upperQuartileNanos() / 1e6,
                            (double) timing.medianNanos() / objects,
                            (double) timings.get(0).medianNanos() / timing.medianNanos())
                    + sharing(timing.statistics()));
            output.row(row(name, timing).put("garbage", garbage.description()).put("liveObjects", objects));
        }
        output.text("Speed is relative to the first row.");
        return timings;
    }

    private static String sharing(Map<String, Double> statistics) {
        Double balance = statistics.get("lastWorkBalance");
        Double waste = statistics.get("waste");
        return balance == null || waste == null
                ? ""
                : String.format(Locale.ROOT, "%9.2f %5.2f%%", balance, 100 * waste);
    }
}
