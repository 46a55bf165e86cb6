package org.gcref.cli.bench;

import java.util.List;
import org.gcref.cli.base.Output;
import org.gcref.cli.report.Table;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.bench.Comparisons;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.bench.Workload;
import org.gcref.stress.programs.LazyStream;

/** {@code gcref bench promotion}. */
final class PromotionTable {
    private static final int CELLS = 4_000_000;

    private PromotionTable() {}

    static void print(BenchSetup setup) {
        List<Subject> subjects = Comparisons.promotion(setup.selection().subjects());
        int cells = setup.scaled(CELLS);
        for (int kept : new int[] {cells, 1 + cells / 16}) {
            List<Timing> timings = setup.time(Workload.program(new LazyStream(cells, kept), 5, 7), subjects);
            Table table = new Table(
                    "All collections while a lazy stream of " + Output.count(cells, "cell") + " is made, keeping "
                            + (kept == cells ? "them all" : "the newest " + Output.number(kept)),
                    "",
                    "ms collecting",
                    "change",
                    "words copied",
                    "ms in all");
            for (Timing timing : timings) {
                double nanos = timing.median("collectionNanos");
                table.add(
                        timing.label(),
                        BenchSetup.millis(nanos),
                        BenchSetup.change(timing.series("collectionNanos")
                                .over(timings.get(0).series("collectionNanos"))),
                        BenchSetup.decimal(timing.median("wordsCopied"), 0),
                        BenchSetup.millis((double) timing.medianNanos()));
                setup.output().row(BenchSetup.row("promotion", timing).put("keptCells", kept));
            }
            setup.table(table);
        }
    }
}
