package org.gcref.models.machine.explore;

import java.util.Optional;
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

    /** How many volatile stores there had been, by any thread, at its last full fence. */
    int volatileStoresAtFence;

    /** A digest of everything that it has read. Equal digests mean equal behaviour. */
    long history;

    /** For the reduction: for each thread, one more than the number of the last step that this one depends on. */
    int[] dependencies;

    /** The access that it is about to make, and how many stores back the scheduler has told it to read. */
    @Nullable
    Access pending;

    int age;

    /** Whether a wait of this thread has ended on a test other than its first. */
    boolean retested;

    /** The thread that waits for this new one to reach its first access. */
    @Nullable
    ExploredThread starter;

    ExploredThread(int id, String name, @Nullable ExploredThread parent) {
        super(name);
        this.id = id;
        starter = parent;
        clock = Clocks.tick(parent == null ? Clocks.NONE : parent.clock, id);
        dependencies = parent == null ? Clocks.NONE : parent.dependencies;
        history = parent == null ? 1 : Digest.mix(parent.history, Clocks.ordered(parent.clock, parent.id));
    }

    @Override
    protected Optional<String> waitsFor() {
        return Optional.ofNullable(pending).map(access -> {
            ExploredThread joined = access.awaited();
            return joined != null ? joined.name : access.location().array;
        });
    }

    int time() {
        return Clocks.ordered(clock, id);
    }

    boolean isEnabled() {
        Access access = pending;
        return access != null && access.isEnabled();
    }
}
