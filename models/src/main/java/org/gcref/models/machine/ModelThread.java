package org.gcref.models.machine;

import java.util.Optional;

/** One thread under a {@link Scheduler}. */
public abstract class ModelThread {
    public final String name;
    final RunPermit permit = new RunPermit();
    private boolean ended;

    protected ModelThread(String name) {
        this.name = name;
    }

    /** What it is blocked on, for the report of a deadlock. */
    protected abstract Optional<String> waitsFor();

    public final boolean hasEnded() {
        return ended;
    }

    final void end() {
        ended = true;
    }
}
