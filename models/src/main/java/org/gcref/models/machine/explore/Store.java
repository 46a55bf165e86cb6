package org.gcref.models.machine.explore;

import org.checkerframework.checker.nullness.qual.Nullable;

/** A value that a word has held. */
final class Store {
    final long value;

    /** The event that made it; null for the value that a word had at first, or from a plain store. */
    final @Nullable Event event;

    /** What an acquiring load of this value learns. */
    final int[] released;

    /** What the last releasing store of the same thread to this word released, be it this one or an earlier. */
    final int[] sequence;

    /** Its place in the word's modification order. */
    int position;

    /** For each thread, when it made or first read this store; 0 if it has done neither. */
    private int[] seenAt = Clocks.NONE;

    Store(long value, @Nullable Event event, int[] released, int[] sequence) {
        this.value = value;
        this.event = event;
        this.released = released;
        this.sequence = sequence;
    }

    long digest() {
        return event == null ? 0 : event.digest;
    }

    /** Whether an atomic update made it, so that nothing may come between it and the store before. */
    boolean isUpdate() {
        return event != null && event.access.reads();
    }

    void seenBy(ExploredThread thread) {
        if (Clocks.get(seenAt, thread.id) == 0) {
            seenAt = Clocks.with(seenAt, thread.id, thread.time());
        }
    }

    boolean wasSeenAfter(ExploredThread thread, int time) {
        return Clocks.get(seenAt, thread.id) > time;
    }

    /** Undoes {@link #seenBy}, if it was at a time or later. */
    void forget(ExploredThread thread, int since) {
        if (Clocks.get(seenAt, thread.id) >= since) {
            seenAt = Clocks.with(seenAt, thread.id, 0);
        }
    }

    /** Whether the holder of a clock must see this store or a later one. */
    boolean isKnownTo(int[] clock) {
        for (int thread = 0; thread < seenAt.length; thread++) {
            if (seenAt[thread] != 0 && seenAt[thread] <= Clocks.visible(clock, thread)) {
                return true;
            }
        }
        return false;
    }
}
