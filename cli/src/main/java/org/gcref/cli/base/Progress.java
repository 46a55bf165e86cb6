package org.gcref.cli.base;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.OptionalDouble;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** Says on standard error what a command is doing, and how long that is likely to go on. */
public final class Progress implements AutoCloseable {
    private static final Duration TICK = Duration.ofMillis(200);
    private static final Duration BETWEEN_LINES = Duration.ofSeconds(15);
    private static final int BAR_CELLS = 20;

    /** A longer line would wrap, and could not be erased. */
    private static final int MOST_COLUMNS = 79;

    private static final String ERASE = "\r\033[K";

    /** How progress is shown. */
    public enum Style {
        NONE,
        /** One line that is redrawn, for a terminal. */
        BAR,
        /** A new line now and then, for a log. */
        LINES
    }

    private final PrintWriter err;
    private final Style style;
    private final LongSupplier nanos;
    private final long start;
    private final ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "gcref progress");
        thread.setDaemon(true);
        return thread;
    });

    private String activity = "";
    private OptionalDouble done = OptionalDouble.empty();
    private long lastLine;
    private boolean drawn;

    public Progress(PrintWriter err, Style style, LongSupplier nanos) {
        this.err = err;
        this.style = style;
        this.nanos = nanos;
        start = nanos.getAsLong();
        lastLine = start;
    }

    /** Goes on showing it from a thread of its own, so that one long trial does not silence it. */
    void start() {
        if (style != Style.NONE) {
            var unused =
                    ticker.scheduleWithFixedDelay(this::tick, TICK.toMillis(), TICK.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    /** Notes what is being done, and what share of the whole command is done, if that is known. */
    synchronized void update(String what, OptionalDouble share) {
        activity = what.strip().replaceAll("\\p{Cc}", "?");
        done = share;
    }

    synchronized void tick() {
        long now = nanos.getAsLong();
        if (activity.isEmpty()) {
            return;
        }
        if (style == Style.BAR) {
            String line = bar() + times(now) + "  " + activity;
            err.print(ERASE + line.substring(0, Math.min(line.length(), MOST_COLUMNS)));
            err.flush();
            drawn = true;
        } else if (style == Style.LINES && now - lastLine >= BETWEEN_LINES.toNanos()) {
            err.println("gcref: " + activity + " (" + times(now) + ")");
            err.flush();
            lastLine = now;
        }
    }

    private String bar() {
        int cells = (int) (done.orElse(0) * BAR_CELLS);
        return done.isEmpty() ? "" : "[" + "#".repeat(cells) + "-".repeat(BAR_CELLS - cells) + "] ";
    }

    private String times(long now) {
        double seconds = (now - start) / 1e9;
        double share = done.orElse(0);
        // An estimate from less would be mostly the time that the JVM takes to warm up.
        boolean knowsEnough = seconds >= 2 && (share >= 0.02 || (share > 0 && seconds >= 60));
        return (done.isEmpty() ? "" : (int) (100 * share) + "%, ")
                + (knowsEnough
                        ? "about " + time(Math.ceil(seconds * (1 - share) / share)) + " left"
                        : time(seconds) + " so far");
    }

    private static String time(double seconds) {
        long whole = (long) seconds;
        return whole < 120 ? whole + " s" : whole < 7200 ? whole / 60 + " min" : whole / 3600 + " h";
    }

    /** Prints a line, which the bar must not run into. */
    synchronized void println(PrintWriter stream, String line) {
        erase();
        stream.println(line);
    }

    private void erase() {
        if (drawn) {
            err.print(ERASE);
            err.flush();
            drawn = false;
        }
    }

    @Override
    public synchronized void close() {
        ticker.shutdownNow();
        activity = "";
        erase();
    }
}
