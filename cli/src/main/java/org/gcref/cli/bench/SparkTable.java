package org.gcref.cli.bench;

import java.util.List;
import org.gcref.cli.base.Output;
import org.gcref.cli.report.Table;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.bench.Comparisons;
import org.gcref.stress.bench.SparkProgram;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.bench.Workload;

/** {@code gcref bench sparks}. */
final class SparkTable {
    private SparkTable() {}

    static void print(BenchSetup setup, int size) {
        int cores = Runtime.getRuntime().availableProcessors();
        for (SparkProgram program : SparkProgram.values()) {
            for (int threads : new int[] {cores, 2 * cores}) {
                List<Subject> subjects = Comparisons.sparks(setup.selection().subjects(), threads);
                print(setup.output(), setup.time(Workload.sparks(program, size, threads), subjects), program, threads);
            }
        }
    }

    private static void print(Output output, List<Timing> timings, SparkProgram program, int threads) {
        Table table = new Table(
                program + " with " + Output.count(threads, "thread") + " on " + BenchSetup.cores(),
                "",
                "median ms",
                "quartiles",
                "speed",
                "words globalised");
        for (Timing timing : timings) {
            table.add(
                    timing.label(),
                    BenchSetup.millis((double) timing.medianNanos()),
                    BenchSetup.quartiles(timing),
                    BenchSetup.decimal(timings.get(0).over(timing), 2),
                    timing.figures().containsKey("wordsGlobalised")
                            ? BenchSetup.decimal(timing.median("wordsGlobalised"), 0)
                            : "");
            output.row(BenchSetup.row("sparks", timing)
                    .put("program", program.toString())
                    .put("threads", threads));
        }
        table.note("Speed is relative to the first row.");
        output.table(table);
    }
}
