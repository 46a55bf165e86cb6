package org.gcref.cli.bench;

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
import org.gcref.stress.bench.Comparisons;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.bench.Workload;

/** {@code gcref bench pauses}. */
final class PauseTable {
    private static final Map<Double, String> TICKS = Map.of(0.0, "50%", 1.0, "90%", 2.0, "99%", 3.0, "longest");

    private PauseTable() {}

    static void print(BenchSetup setup, int megabytes) {
        List<Subject> subjects = Comparisons.pauses(setup.selection().subjects());
        for (boolean all : new boolean[] {false, true}) {
            List<Timing> timings = setup.time(Workload.pauses(megabytes, all), subjects);
            print(setup, timings, megabytes, all ? "all pages" : "few pages");
        }
    }

    private static void print(BenchSetup setup, List<Timing> timings, int megabytes, String client) {
        Output output = setup.output();
        Table table = new Table(
                "Pauses in ms, with " + megabytes + " MB live and a client that dirties " + client,
                "",
                "pauses",
                "50%",
                "90%",
                "99%",
                "longest",
                "of stopped",
                "requests/s");
        Map<String, List<Double>> series = new LinkedHashMap<>();
        // The rows come in pairs, with the world stopped first.
        for (int row = 0; row < timings.size(); row++) {
            Timing timing = timings.get(row);
            double longest = timing.most("p100Nanos");
            double ratio = longest / Math.max(1, timings.get(row - row % 2).most("p100Nanos"));
            List<Double> millis = Stream.of(
                            timing.median("p50Nanos"), timing.median("p90Nanos"), timing.median("p99Nanos"), longest)
                    .map(nanos -> nanos / 1e6)
                    .toList();
            series.put(timing.label(), millis);
            List<String> cells =
                    new ArrayList<>(List.of(timing.label(), BenchSetup.decimal(timing.median("pauses"), 0)));
            millis.forEach(pause -> cells.add(BenchSetup.decimal(pause, 2)));
            cells.add(
                    row % 2 == 0
                            ? ""
                            : BenchSetup.ratio(timing.series("p100Nanos")
                                    .over(timings.get(row - 1).series("p100Nanos"))));
            cells.add(BenchSetup.decimal(timing.median("requestsPerSecond"), 0));
            table.add(cells);
            output.row(BenchSetup.row("pauses", timing)
                    .put("dirties", client)
                    .put("longestPauseNanos", (long) longest)
                    .put("ofStopTheWorld", ratio));
        }
        table.note(
                "The longest pause is that of all rounds, and its ratio is taken round by round. The rest are medians.");
        setup.table(table);
        output.draw(
                () -> new Curves("Pauses in ms, on a logarithmic scale", new TreeMap<>(TICKS), series, true, Map.of()));
    }
}
