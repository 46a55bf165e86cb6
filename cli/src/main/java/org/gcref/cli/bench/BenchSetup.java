package org.gcref.cli.bench;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Selection;
import org.gcref.cli.report.Bars;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.bench.Candidate;
import org.gcref.stress.bench.Fork;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.bench.Tree;
import org.gcref.stress.bench.Workload;

/**
 * What every benchmark starts from.
 *
 * @param depth that of the tree, which also sets the size of the other graphs
 */
record BenchSetup(Output output, Selection selection, int rounds, int depth) {
    /** The depth at which the benchmarks have their documented sizes. */
    static final int FULL_DEPTH = 22;

    int objects() {
        return (int) Tree.nodes(depth);
    }

    /** A documented size, halved for each level that the tree is lower. */
    int scaled(int size) {
        return (int) Math.max(1, ((long) size << depth) >> FULL_DEPTH);
    }

    List<Fork> forks(Workload workload, List<Subject> subjects) {
        return subjects.stream()
                .map(subject -> new Fork(subject, workload, selection.classpath()))
                .toList();
    }

    List<Timing> time(Workload workload, List<Subject> subjects) {
        return time(forks(workload, subjects));
    }

    List<Timing> time(List<? extends Candidate> candidates) {
        return Timing.of(candidates, rounds, output::progress);
    }

    /** The keys that every timed row has. */
    static Output.Row row(String benchmark, Timing timing) {
        Candidate candidate = timing.candidate();
        return new Output.Row()
                .put("benchmark", benchmark)
                .put(candidate instanceof Fork ? "collector" : "peer", candidate.name())
                .put("workers", candidate.workers())
                .put("settings", candidate.settings())
                .put("medianNanos", timing.medianNanos())
                .put("statistics", timing.statistics());
    }

    static String cores() {
        return Output.count(Runtime.getRuntime().availableProcessors(), "core");
    }

    static String decimal(double value, int places) {
        return String.format(Locale.ROOT, "%,." + places + "f", value);
    }

    static String millis(double nanos) {
        return decimal(nanos / 1e6, 1);
    }

    static String quartiles(Timing timing) {
        return millis((double) timing.quartileNanos(1)) + "-" + millis((double) timing.quartileNanos(3));
    }

    /** A ratio as the papers give it. */
    static String change(double ratio) {
        return String.format(Locale.ROOT, "%+.1f%%", 100 * (ratio - 1));
    }

    /** The time for each object as bars, ours in one colour and the peers' in another. */
    void drawTimes(List<Timing> timings, long objects) {
        output.draw(() -> new Bars(
                "Nanoseconds for each object",
                timings.stream()
                        .map(timing -> {
                            double nanos = (double) timing.medianNanos() / objects;
                            return new Bars.Bar(
                                    timing.label(),
                                    nanos,
                                    decimal(nanos, 1),
                                    timing.candidate() instanceof Fork ? 0 : 1);
                        })
                        .toList(),
                OptionalDouble.empty()));
    }
}
