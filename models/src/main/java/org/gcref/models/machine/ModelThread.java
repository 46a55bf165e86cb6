package org.gcref.models.machine;

import java.util.Optional;
import org.checkerframework.checker.nullness.qual.Nullable;

/** One thread under a {@link Scheduler}. */
public abstract class ModelThread {
    public final String name;
    final RunPermit permit = new RunPermit();
    private boolean ended;
    private volatile @Nullable Thread carrier;

    protected ModelThread(String name) {
        this.name = name;
    }

    /** What it is blocked on, for the report of a deadlock. */
    protected abstract Optional<String> waitsFor();

    /** Notes that the calling Java thread is this one. */
    final void begin() {
        carrier = Thread.currentThread();
    }

    /** What it does and where, for the report of a hang; nothing once it has ended. */
    final Optional<String> describe() {
        Thread running = carrier;
        return ended
                ? Optional.empty()
                : Optional.of(name
                        + waitsFor().map(event -> " waits for '" + event + "'").orElse(" runs")
                        + Sites.suffix(running == null ? "" : Sites.of(running)));
    }

    /** The site of its innermost instrumented call, or of one so many further out; 0 if there is none. */
    public final int site(int level) {
        return carrier instanceof RunThread thread ? thread.site(level) : 0;
    }

    public final boolean hasEnded() {
        return ended;
    }

    final void end() {
        ended = true;
    }
}
