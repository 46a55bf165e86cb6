package org.gcref.models.machine.explore;

import java.util.Optional;
import java.util.function.IntConsumer;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.ModelThread;

/** A thread with what the explorer knows of it. */
final class ExploredThread extends ModelThread {

    final int id;

    /** What this thread knows of the others. Its own entry counts its steps. */
    int[] clock;

    /** Its clock at its last release fence, and what its next acquire fence will bring. */
    int[] released = Clocks.NONE;

    int[] acquirable = Clocks.NONE;

    /** What stands for this thread in every run, and how many steps, arrays and threads it has made. */
    final long key;

    int steps;
    private int made;

    final @Nullable ExploredThread parent;
    private Event.@Nullable Span span;

    /** A digest of everything that it has read. Equal digests mean equal behaviour. */
    long history;

    /** Made for its first wait or retry loop, in a run that forgets failed attempts. */
    @Nullable
    Attempts attempts;

    /** For the reduction: for each thread, one more than the number of the last step that this one depends on. */
    int[] dependencies;

    /** The access that it is about to make, and the age that the scheduler has given that. */
    @Nullable
    Access pending;

    int age;

    /** Its {@linkplain Schedule#distinctChoices choices}, and the step of the run at which they were worked out. */
    int[] choices = Schedule.FRESH;

    int choicesAt = -1;

    /** For feedback: the word of its last step, and that step's number. */
    @Nullable
    Sharing lastShared;

    int lastStep;

    /** Whether a wait of this thread has ended on a test other than its first. */
    boolean retested;

    /** The thread that waits for this new one to reach its first access. */
    @Nullable
    ExploredThread starter;

    ExploredThread(int id, String name, @Nullable ExploredThread parent) {
        super(name);
        this.id = id;
        this.parent = parent;
        key = parent == null ? 1 : parent.newKey();
        starter = parent;
        clock = Clocks.tick(parent == null ? Clocks.NONE : parent.clock, id);
        dependencies = parent == null ? Clocks.NONE : parent.dependencies;
        history = parent == null ? 1 : Digest.mix(parent.history, key);
    }

    @Override
    protected Optional<String> waitsFor() {
        return Optional.ofNullable(pending)
                .filter(access -> !access.isEnabled())
                .map(access -> {
                    ExploredThread joined = access.awaited();
                    return joined != null ? joined.name : access.location().array;
                });
    }

    /** What stands, in every run, for something that this thread makes. */
    long newKey() {
        return Digest.mix(key, -(long) ++made);
    }

    /** The same for the step that it is about to make, or is making. */
    long nextId() {
        return Digest.mix(key, steps + (pending == null ? 0L : 1L));
    }

    /** What stands for its next step in every run in which it has read the same. */
    long position() {
        return Digest.mix(history, id);
    }

    /** Its part of a state, if it had this history. */
    long state(long with) {
        Access next = pending;
        return Digest.mix(with + (attempts == null ? 0 : attempts.leftOver(next == null ? null : next.location())), id);
    }

    boolean isAttempting() {
        return attempts != null && attempts.isUnderWay();
    }

    boolean isWaiting() {
        return attempts != null && attempts.isWaiting();
    }

    /** As {@link Attempts#isRepeating}. */
    boolean isRepeating() {
        return attempts != null && attempts.isRepeating();
    }

    /** As {@link Attempts#takeFailed}. */
    void takeFailed(IntConsumer steps) {
        if (attempts != null) {
            attempts.takeFailed(steps);
        }
    }

    /** As {@link Attempts#acted}. */
    void acted() {
        if (attempts != null) {
            attempts.acted();
        }
    }

    void tick() {
        clock = Clocks.tick(clock, id);
    }

    Event.@Nullable Span span() {
        return span;
    }

    /** Goes on with an earlier span, as if nothing had followed it. */
    void resumeSpan(Event.@Nullable Span earlier) {
        span = earlier;
        if (earlier != null) {
            earlier.end = Integer.MAX_VALUE;
        }
    }

    /** The span that an access to a word would be in. */
    Event.Span spanFor(Location location) {
        return span != null && span.location == location ? span : new Event.Span(location, clock);
    }

    Event.Span enterSpan(Location location) {
        leaveSpanFor(location);
        Event.Span entered = spanFor(location);
        span = entered;
        return entered;
    }

    /** This thread touches a word, in any way. */
    void leaveSpanFor(Location location) {
        if (span != null && span.location != location) {
            endSpan();
        }
    }

    void endSpan() {
        Event.Span last = span;
        if (last != null) {
            last.end = time();
            span = null;
        }
    }

    /**
     * Whether it has tested a condition in vain.
     *
     * <p>Note [Waits test once]: a test that fails only reads, so leaving it out of a run gives another legal run with the
     * same effects. The searches without a bound on preemptions therefore never resume such a thread. The store that would have
     * satisfied it races with its test, and that gives the run in which it tests later. If nobody even wakes it, that is a deadlock.
     */
    boolean hasWaited() {
        Access access = pending;
        return retested || (access != null && access.type() == Access.Type.WAIT);
    }

    int time() {
        return Clocks.ordered(clock, id);
    }

    boolean isEnabled() {
        Access access = pending;
        return access != null && access.isEnabled();
    }
}
