package org.gcref.models.explore;

import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.Baton;

/** One thread of one run. */
final class Strand {

    final int id;
    final String name;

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
    boolean ended;

    /** Whether a wait of this thread has ended on a test other than its first. */
    boolean retested;

    /** The thread that waits for this new one to reach its first access. */
    @Nullable
    Strand starter;

    final Baton turn = new Baton();

    Strand(int id, String name, @Nullable Strand parent) {
        this.id = id;
        this.name = name;
        starter = parent;
        clock = Clocks.tick(parent == null ? Clocks.NONE : parent.clock, id);
        dependencies = parent == null ? Clocks.NONE : parent.dependencies;
        history = parent == null ? 1 : Digest.mix(parent.history, Clocks.ordered(parent.clock, parent.id));
    }

    int time() {
        return Clocks.ordered(clock, id);
    }

    boolean isEnabled() {
        Access access = pending;
        return access != null && access.isEnabled();
    }
}
