package org.gcref.cli.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.gcref.cli.base.Output;
import org.gcref.cli.report.Curves;
import org.gcref.cli.report.Table;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.bench.Candidate;
import org.gcref.stress.bench.Scratch;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.bench.Workload;
import org.gcref.stress.graphs.Shape;

/** {@code gcref bench scaling}. */
final class ScalingTable {
    private static final List<Integer> SIZES = List.of(1_000_000, 2_000_000, 5_000_000, 10_000_000);

    private ScalingTable() {}

    static void print(BenchSetup setup) throws IOException {
        List<Subject> subjects = GraphTables.contenders(setup.selection());
        List<Integer> sizes = SIZES.stream().map(setup::scaled).distinct().toList();
        Map<Double, String> ticks = new TreeMap<>();
        List<Candidate> candidates = new ArrayList<>();
        List<Timing> timings;
        try (Scratch scratch = new Scratch()) {
            for (int size : sizes) {
                ticks.put((double) size, Output.number(size));
                candidates.addAll(setup.forks(Workload.graph(scratch.save(Shape.TREE.of(size))), subjects));
            }
            timings = setup.time(candidates);
        }
        Map<String, List<Double>> series = new LinkedHashMap<>();
        Map<String, List<String>> cells = new LinkedHashMap<>();
        for (int row = 0; row < timings.size(); row++) {
            Timing timing = timings.get(row);
            int size = sizes.get(row / subjects.size());
            series.computeIfAbsent(timing.label(), label -> new ArrayList<>())
                    .add((double) timing.medianNanos() / size);
            cells.computeIfAbsent(timing.label(), label -> new ArrayList<>(List.of(label)))
                    .add(BenchSetup.each(timing, size));
            setup.output().row(BenchSetup.row("scaling", timing).put("liveObjects", size));
        }
        String title = "Nanoseconds for each live object of a tree, by their number";
        Table table = new Table(
                title, Stream.concat(Stream.of(""), ticks.values().stream()).toList());
        cells.values().forEach(table::add);
        setup.table(table);
        setup.output().draw(() -> new Curves(title, ticks, series, false, Map.of()));
    }
}
