package org.gcref.cli;

import java.util.List;
import java.util.Locale;
import org.gcref.stress.bench.Bench;

/** The output of {@code gcref bench pauses}. */
final class PauseTable {
    private PauseTable() {}

    static void print(Output output, List<Bench.Timing> timings, int megabytes, boolean dirtiesAll) {
        String client = dirtiesAll ? "all pages" : "few pages";
        int width = BenchCommand.width(timings);
        output.text("Pauses in ms, with " + megabytes + " MB live and a client that dirties " + client + ":");
        output.text(" ".repeat(width) + "  pauses      50%      90%      99%  longest  of stopped  requests/s");
        // The rows come in pairs, with the world stopped first.
        for (int row = 0; row < timings.size(); row++) {
            Bench.Timing timing = timings.get(row);
            double longest = timing.most("p100Nanos");
            double ratio = longest / Math.max(1, timings.get(row - row % 2).most("p100Nanos"));
            output.text(Output.pad(timing.subject().toString(), width)
                    + String.format(
                            Locale.ROOT,
                            "%8.0f %8.2f %8.2f %8.2f %8.2f %11.3f %,11.0f",
                            timing.median("pauses"),
                            timing.median("p50Nanos") / 1e6,
                            timing.median("p90Nanos") / 1e6,
                            timing.median("p99Nanos") / 1e6,
                            longest / 1e6,
                            ratio,
                            timing.median("requestsPerSecond")));
            output.row(BenchCommand.row("pauses", timing)
                    .put("dirties", client)
                    .put("longestPauseNanos", (long) longest)
                    .put("ofStopTheWorld", ratio));
        }
        output.text("The longest pause is that of all rounds; the other figures are medians of the rounds.");
    }
}
