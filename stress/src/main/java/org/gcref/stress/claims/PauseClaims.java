package org.gcref.stress.claims;

import java.util.List;
import java.util.Locale;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.programs.Requests;
import org.gcref.stress.programs.Scattered;

/** Boehm, Demers and Shenker, sections 5 and 6. As in the paper, one thread marks. */
final class PauseClaims {
    /** Their longest pauses are 100 to 350 ms, against 1 to 63 s for a full collection with the world stopped. */
    private static final String THEIRS = "0.005 to 0.10";

    private static final Claim FEW =
            Claim.inWords("longest-pause", "The longest pause is short.", "§6", Unit.TIMES, THEIRS, Range.atMost(0.10));
    private static final Claim ALL = Claim.inWords(
            "longest-pause-all-dirty",
            "So it is when all pages are written.",
            "our own aim",
            Unit.TIMES,
            "",
            Range.atMost(0.10));
    private static final Claim CONCURRENT = Claim.of(
            "concurrent-cycles", "Cycles start before memory runs out.", "§5", Unit.SHARE, 1, Range.atLeast(0.9));

    private static final String LONGEST = "p100Nanos";
    private static final String LONGEST_STOP = "longestStopNanos";

    private PauseClaims() {}

    static List<Finding> test(Experiments experiments) {
        int words = experiments.scaled(8 << 20, 1 << 16);
        // The first two only warm the JVM up, in less time than the large ones would.
        List<Runs> runs = experiments.time(
                List.of(
                        new Requests(words / 8, 10, true),
                        new Requests(words / 8, 10, false),
                        new Requests(words, 5, false),
                        new Requests(words, 5, true),
                        new Scattered(experiments.scaled(2 << 20, 1 << 17), 6)),
                0,
                1,
                experiments.subject("mostly-parallel", "mode=stop-the-world").withOneWorker(),
                experiments.subject("mostly-parallel", "mode=concurrent").withOneWorker());
        Timing scattered = runs.get(1).of(4);
        return List.of(
                pause(FEW, runs.get(1).of(2), runs.get(0).of(2), words),
                pause(ALL, runs.get(1).of(3), runs.get(0).of(3), words)
                        .ifItDiffers(
                                "The final stop scans each page that was written since the last cleaning pass, and this client writes to four old trees in every request."),
                CONCURRENT.found(
                        scattered
                                .series("concurrentCycles")
                                .over(scattered.series("cycles"))
                                .interval(),
                        "On the scattered heap, " + Runs.whole(scattered.median("concurrentCycles"))
                                + " cycles ran beside the mutator and " + Runs.whole(scattered.median("stoppedCycles"))
                                + " with the world stopped."));
    }

    private static Finding pause(Claim claim, Timing concurrent, Timing stopped, int words) {
        return claim.found(
                concurrent.series(LONGEST).over(stopped.series(LONGEST)).interval(),
                "With " + Runs.whole(words * (double) Long.BYTES / (1 << 20)) + " MB live it is "
                        + millis(concurrent, LONGEST)
                        + ", against " + millis(stopped, LONGEST) + " with `mode=stop-the-world`. The "
                        + Runs.whole(concurrent.median("stops")) + " final stops take at most "
                        + millis(concurrent, LONGEST_STOP) + ", which is "
                        + concurrent
                                .series(LONGEST_STOP)
                                .over(stopped.series(LONGEST_STOP))
                                .interval()
                                .text(Unit.TIMES::format)
                        + " of that mode's longest stop. The mutator is slowed on "
                        + Runs.whole(concurrent.median("mutatorsSlowed"))
                        + " occasions. The time of the whole run changes by "
                        + Unit.CHANGE.format(concurrent.over(stopped).estimate()) + ".");
    }

    private static String millis(Timing timing, String key) {
        return String.format(Locale.ROOT, "%.1f ms", timing.median(key) / 1e6);
    }
}
