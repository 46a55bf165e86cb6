package org.gcref.cli.bench;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gcref.cli.report.Table;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.bench.Comparisons;
import org.gcref.stress.bench.Scratch;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.bench.Workload;
import org.gcref.stress.graphs.Shape;

/** {@code gcref bench tails}. */
final class TailTable {
    private static final List<Shape> SHAPES =
            List.of(Shape.ALLOCATE, Shape.BINTREE, Shape.BUSH, Shape.IMBALANCED, Shape.LISTS);

    private TailTable() {}

    static void print(BenchSetup setup) throws IOException {
        List<Subject> subjects = Comparisons.tails(setup.selection().subjects());
        Table table = new Table(
                "One full collection of each shape, against " + subjects.get(0).name(),
                "",
                "median ms",
                "time",
                "words copied",
                "pointers within 64 bytes");
        Map<String, Double> means = new LinkedHashMap<>();
        try (Scratch scratch = new Scratch()) {
            for (Shape shape : SHAPES) {
                List<Timing> timings = setup.time(Workload.graph(scratch.save(shape.of(setup.objects()))), subjects);
                Timing baseline = timings.get(0);
                for (Timing timing : timings) {
                    means.merge(timing.label(), Math.pow(timing.over(baseline), 1.0 / SHAPES.size()), (a, b) -> a * b);
                    table.add(
                            shape + ": " + timing.label(),
                            BenchSetup.millis((double) timing.medianNanos()),
                            BenchSetup.change(timing.over(baseline)),
                            BenchSetup.change(timing.median("liveWords") / baseline.median("liveWords")),
                            BenchSetup.decimal(100 * timing.median("pointersWithin64Bytes"), 1) + "%");
                    setup.output().row(BenchSetup.row("tails", timing).put("graph", shape.toString()));
                }
            }
        }
        means.forEach((label, mean) -> table.add("geometric mean: " + label, "", BenchSetup.change(mean), "", ""));
        setup.output().table(table);
    }
}
