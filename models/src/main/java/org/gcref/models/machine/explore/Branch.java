package org.gcref.models.machine.explore;

import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A schedule that a {@link BoundedSearch} has still to run: that of its parent up to a step, then this choice, and the
 * usual ones from there on.
 */
final class Branch {
    final @Nullable Branch parent;
    final int step;
    final Choice choice;

    /** A digest of where the choice leads. */
    final long state;

    /** What the schedule has spent, this choice included. */
    final int preemptions;

    final int staleReads;

    /** All that is to be found along it, if its parent's run has been there already as a detour. */
    @Nullable
    List<BoundedRun.Finding> found;

    /** The usual choice at every step. */
    Branch() {
        this(null, -1, new Choice(0, 0), 0, 0, 0);
    }

    Branch(@Nullable Branch parent, int step, Choice choice, long state, int preemptions, int staleReads) {
        this.parent = parent;
        this.step = step;
        this.choice = choice;
        this.state = state;
        this.preemptions = preemptions;
        this.staleReads = staleReads;
    }

    /** Rises with the preemptions, and then with the stale reads. */
    long cost() {
        return (long) preemptions << Integer.SIZE | staleReads;
    }
}
