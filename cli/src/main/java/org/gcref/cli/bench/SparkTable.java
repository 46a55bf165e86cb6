package org.gcref.cli.bench;

import java.util.List;
import org.gcref.cli.base.Output;
import org.gcref.cli.report.Table;
import org.gcref.models.oracle.Subject;
import org.gcref.stress.bench.Comparisons;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.bench.Workload;
import org.gcref.stress.programs.Program;
import org.gcref.stress.programs.Sparks;

/** {@code gcref bench sparks}. */
final class SparkTable {
    private SparkTable() {}

    static void print(BenchSetup setup, int size) {
        int cores = Runtime.getRuntime().availableProcessors();
        for (int threads : new int[] {cores, 2 * cores}) {
            List<Subject> subjects = Comparisons.sparks(setup.selection().subjects(), threads);
            for (Program program : Sparks.parallelPrograms(size, threads)) {
                // With more threads than cores the JIT is slow to finish, so there are many warm-ups.
                print(setup, setup.time(Workload.program(program, 7, 5), subjects), program.name(), threads);
            }
        }
    }

    private static void print(BenchSetup setup, List<Timing> timings, String program, int threads) {
        Table table = new Table(
                program + " with " + Output.count(threads, "thread") + " on " + BenchSetup.cores(),
                "",
                "median ms",
                "speed",
                "words globalised");
        for (Timing timing : timings) {
            table.add(
                    timing.label(),
                    BenchSetup.millis((double) timing.medianNanos()),
                    BenchSetup.ratio(timings.get(0).over(timing)),
                    timing.has("wordsGlobalised") ? BenchSetup.decimal(timing.median("wordsGlobalised"), 0) : "");
            setup.output()
                    .row(BenchSetup.row("sparks", timing)
                            .put("program", program)
                            .put("threads", threads));
        }
        table.note("Speed is relative to the first row.");
        setup.table(table);
    }
}
