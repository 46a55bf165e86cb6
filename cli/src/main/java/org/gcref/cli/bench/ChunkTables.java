package org.gcref.cli.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.gcref.cli.base.Output;
import org.gcref.cli.report.Table;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.bench.CheckedCounts;
import org.gcref.stress.bench.Comparisons;
import org.gcref.stress.bench.Scratch;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.bench.Workload;
import org.gcref.stress.graphs.Graph;
import org.gcref.stress.graphs.Shape;

/** {@code gcref bench chunks}. */
final class ChunkTables {
    private static final List<Integer> WORKERS = List.of(2, 4, 8);

    /** The checking machine is this much slower, or more, so its graphs are this much smaller. */
    private static final int SMALLER = 32;

    private ChunkTables() {}

    static void print(BenchSetup setup) throws IOException {
        List<Subject> subjects = Comparisons.chunks(setup.selection().subjects());
        try (Scratch scratch = new Scratch()) {
            for (Shape shape : List.of(Shape.TREE, Shape.LISTS)) {
                Workload workload = Workload.graph(scratch.save(shape.of(setup.objects())));
                print(setup, shape, subjects, setup.time(workload, subjects));
            }
        }
    }

    private static void print(BenchSetup setup, Shape shape, List<Subject> subjects, List<Timing> timings) {
        Graph smaller = shape.of(1 + setup.objects() / SMALLER);
        List<String> columns = new ArrayList<>(List.of("", "median ms", "speed", "waste"));
        WORKERS.forEach(workers -> columns.add("balance of " + workers));
        Table table =
                new Table("One full collection of " + shape.description() + ", on " + BenchSetup.cores(), columns);
        for (int row = 0; row < timings.size(); row++) {
            Timing timing = timings.get(row);
            List<String> cells = new ArrayList<>(List.of(
                    timing.label(),
                    BenchSetup.millis((double) timing.medianNanos()),
                    BenchSetup.ratio(timings.get(0).over(timing)),
                    BenchSetup.decimal(100 * timing.median("waste"), 2) + "%"));
            Output.Row balances = new Output.Row();
            for (int workers : WORKERS) {
                setup.output().progress("work balance of " + workers + ": " + timing.label());
                double balance = CheckedCounts.of(
                                subjects.get(row).with(Subject.WORKERS, Integer.toString(workers)), smaller, 1)
                        .workBalance();
                balances.put(Integer.toString(workers), balance);
                cells.add(BenchSetup.decimal(balance, 2));
            }
            table.add(cells);
            setup.output()
                    .row(BenchSetup.row("chunks", timing)
                            .put("graph", shape.toString())
                            .put("workBalance", balances));
        }
        table.note("Work balance is not a speed-up. It is for workers that take equal turns, on "
                + Output.count(smaller.objects(), "object") + ".");
        setup.table(table);
    }
}
