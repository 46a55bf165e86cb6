package org.gcref.models.oracle;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.heap.Census;
import org.gcref.reference.Node;
import org.gcref.spec.HeapView;
import org.gcref.spec.Invariant;
import org.gcref.spec.Layout;
import org.gcref.spec.Scope;

/** Watches a run, to measure what it reaches. Calls come one at a time. */
public interface Probe {
    Probe NONE = new Probe() {};

    /** A heap has been opened on the checking machine, with monitors for these invariants. */
    default void opened(Set<Invariant> monitored) {}

    /** A collection is about to begin, and the heap has passed its check. */
    default void collecting(List<@Nullable Node> roots, List<Node> live, HeapView view) {}

    /** A collection has ended and passed its checks. */
    default void collected(Scope scope, Layout layout, Census census) {}

    /** An allocation has returned, after this many collections. */
    default void allocated(boolean succeeded, long collections) {}

    /** A load has returned what another thread stored. */
    default void racingLoad() {}

    /** The collector has announced a step to the checking machine. */
    default void step(String step) {}

    /** The explorer is about to run one more schedule, and has finished every bound on preemptions up to one, or -1. */
    default void searched(long schedules, int completedPreemptions) {}

    /** The same moment as {@link #collecting}. The snapshot is only worked out if it is asked for, during this call. */
    default void beginning(Supplier<Snapshot> snapshot) {}

    /** Something has gone wrong. There may be more calls as the run is brought down. */
    default void failed(Supplier<Snapshot> snapshot) {}
}
