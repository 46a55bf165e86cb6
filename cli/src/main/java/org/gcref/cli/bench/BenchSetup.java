package org.gcref.cli.bench;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Selection;
import org.gcref.cli.report.Bars;
import org.gcref.cli.report.Table;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.bench.Candidate;
import org.gcref.stress.bench.Fork;
import org.gcref.stress.bench.Interval;
import org.gcref.stress.bench.Series;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.bench.Workload;
import org.gcref.stress.claims.Unit;
import org.gcref.stress.programs.Tree;

/**
 * What every benchmark starts from.
 *
 * @param depth that of the tree, which also sets the size of the other graphs
 * @param markdown whether tables are printed as Markdown
 * @param tables gets the Markdown of every table
 */
record BenchSetup(Output output, Selection selection, int rounds, int depth, boolean markdown, List<String> tables) {
    /** The depth at which the benchmarks have their documented sizes. */
    static final int FULL_DEPTH = 22;

    int objects() {
        return (int) Tree.nodes(depth);
    }

    /** A documented size, halved for each level that the tree is lower. */
    int scaled(int size) {
        return (int) Math.max(1, ((long) size << depth) >> FULL_DEPTH);
    }

    double scale() {
        return Math.scalb(1.0, depth - FULL_DEPTH);
    }

    void table(Table table) {
        tables.addAll(table.markdown());
        tables.add("");
        if (markdown) {
            table.markdown().forEach(output::text);
            output.text("");
            output.draw(() -> table);
        } else {
            output.table(table);
        }
    }

    /** A table that the manual has no room for. */
    void detail(Table table) {
        if (markdown) {
            output.draw(() -> table);
        } else {
            output.table(table);
        }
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

    /** A time in nanoseconds for each of so many things, with its interval. */
    static String each(Timing timing, double things) {
        return timing.times().interval().text(nanos -> decimal(nanos / things, 1));
    }

    static String ratio(Series ratio) {
        return ratio(ratio.interval());
    }

    static String ratio(Interval ratio) {
        return ratio.text(Unit.TIMES::format);
    }

    /** A ratio as the papers give it. */
    static String change(Series ratio) {
        return ratio.interval().text(Unit.CHANGE::format);
    }

    /** JSON has no infinity. */
    static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }

    static Output.Row bounds(double low, double high) {
        return new Output.Row().put("low", finite(low)).put("high", finite(high));
    }

    static Output.Row bounds(Interval interval) {
        return bounds(interval.low(), interval.high());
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
