package org.gcref.cli;

import java.util.List;
import java.util.Locale;
import org.gcref.stress.bench.Bench;
import org.gcref.stress.bench.SparkProgram;

/** The output of {@code gcref bench sparks}. */
final class SparkTable {
    private SparkTable() {}

    static void print(Output output, List<Bench.Timing> timings, SparkProgram program, int threads) {
        int width = BenchCommand.width(timings);
        output.text(program + " with " + Output.count(threads, "thread") + " on "
                + Output.count(Runtime.getRuntime().availableProcessors(), "core") + ":");
        output.text(" ".repeat(width) + "  median ms       quartiles  speed  words globalised");
        for (Bench.Timing timing : timings) {
            output.text(Output.pad(timing.subject().toString(), width)
                    + String.format(
                            Locale.ROOT,
                            "%11.1f %7.1f-%-7.1f %6.2f",
                            timing.medianNanos() / 1e6,
                            timing.lowerQuartileNanos() / 1e6,
                            timing.upperQuartileNanos() / 1e6,
                            (double) timings.get(0).medianNanos() / timing.medianNanos())
                    + (timing.figures().containsKey("wordsGlobalised")
                            ? String.format(Locale.ROOT, "%,18.0f", timing.median("wordsGlobalised"))
                            : ""));
            output.row(BenchCommand.row("sparks", timing)
                    .put("program", program.toString())
                    .put("threads", threads));
        }
        output.text("Speed is relative to the first row.");
    }
}
