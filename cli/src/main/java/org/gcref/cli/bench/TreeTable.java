package org.gcref.cli.bench;

import java.util.List;
import org.gcref.cli.base.Output;
import org.gcref.cli.report.Table;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.bench.Garbage;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.bench.Workload;

/** {@code gcref bench tree} and {@code gcref bench parallel}. */
final class TreeTable {
    private TreeTable() {}

    static void print(BenchSetup setup, String benchmark, List<Subject> subjects) {
        List<Timing> timings = setup.time(Workload.tree(setup.depth()), subjects);
        setup.table(of(setup, benchmark, timings, Garbage.NONE));
        setup.drawTimes(timings, setup.objects());
    }

    /** Makes the table, and prints the rows of JSON. */
    static Table of(BenchSetup setup, String benchmark, List<Timing> timings, Garbage garbage) {
        Table table = new Table(
                "One full collection of a tree of " + Output.count(setup.objects(), "object") + " with "
                        + garbage.description() + ", on " + BenchSetup.cores(),
                "",
                "median ms",
                "ns/object",
                "speed",
                "balance",
                "waste");
        for (Timing timing : timings) {
            boolean shares = timing.has("lastWorkBalance");
            table.add(
                    timing.label(),
                    BenchSetup.millis((double) timing.medianNanos()),
                    BenchSetup.each(timing, setup.objects()),
                    BenchSetup.ratio(timings.get(0).over(timing)),
                    shares ? BenchSetup.decimal(timing.median("lastWorkBalance"), 2) : "",
                    shares ? BenchSetup.decimal(100 * timing.median("waste"), 2) + "%" : "");
            setup.output()
                    .row(BenchSetup.row(benchmark, timing)
                            .put("garbage", garbage.description())
                            .put("liveObjects", setup.objects()));
        }
        table.note("Speed is relative to the first row.");
        return table;
    }
}
