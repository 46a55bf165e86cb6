package org.gcref.models.machine.explore;

import org.checkerframework.checker.nullness.qual.MonotonicNonNull;

/** A synchronising access that has been made, or is being considered. */
final class Event {
    final Access access;
    final int thread;

    /** Its thread's time at it, and its number among the events of the run. */
    final int time;

    final int number;

    /** What stands for it in every run in which its thread gets this far, and in those where it has read the same. */
    final long id;

    final long digest;

    /** All that happens before it, with what it has itself acquired. */
    final int[] clock;

    final Span span;

    /** The store that it read, or came directly after. */
    final Store source;

    final boolean writes;

    @MonotonicNonNull
    Store written;

    /** Whether it has been taken out of the run, as part of a {@linkplain Attempts failed attempt}. */
    boolean forgotten;

    /** Consecutive accesses of one thread to one word. RC11 orders volatile accesses by what lies around those. */
    static final class Span {
        final Location location;

        /** The thread's clock before the first. */
        final int[] before;

        /** The thread's time at whatever it did next. */
        int end = Integer.MAX_VALUE;

        Span(Location location, int[] before) {
            this.location = location;
            this.before = before;
        }
    }

    Event(ExploredThread thread, Access access, int age, int number, int[] clock, Span span) {
        this.access = access;
        this.thread = thread.id;
        this.number = number;
        this.clock = clock;
        this.span = span;
        time = thread.time();
        id = thread.nextId();
        digest = thread.history;
        source = access.location().store(age);
        writes = access.writesAfter(source.value);
    }

    boolean isFence() {
        return access.type() == Access.Type.FENCE;
    }

    /** Rises along the extended coherence order of its word: a store, then its readers, then the next store. */
    int coherence() {
        return written != null ? 4 * written.position : 4 * source.position + (writes ? 2 : 1);
    }
}
