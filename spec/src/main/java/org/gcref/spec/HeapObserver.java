package org.gcref.spec;

import org.gcref.spec.qual.Address;

/**
 * Hears of each collection, on the collecting thread, while the world is stopped and the {@link HeapView} is valid. A
 * collector with {@linkplain Guarantees#localHeaps local heaps} also tells it of what happens to them while other
 * mutators run.
 */
public interface HeapObserver {
    /** The observer of a heap that nobody checks. */
    HeapObserver NONE = new HeapObserver() {};

    /**
     * Nothing has moved yet.
     *
     * @param scope what the collector is about to do, which may be more than was asked for
     */
    default void beforeCollection(Scope scope) {}

    /** The same, for a minor collection that covers generations 0 to {@code oldest}. */
    default void beforePartialCollection(int oldest) {
        beforeCollection(Scope.MINOR);
    }

    /**
     * The same, for the stop that ends a cycle which has been running beside the mutators. A full one may keep what was
     * reachable after the collection before it, or has been allocated since, and nothing older. One that a mutator asks
     * for while no other is attached keeps no garbage at all.
     */
    default void beforeFinalStop(Scope scope) {
        beforeCollection(Scope.MINOR);
    }

    /**
     * The collection is complete, and nothing has been allocated since.
     *
     * @param layout the order of the survivors: one of {@link Guarantees#layouts}, or {@link Guarantees#minorLayout}
     */
    default void afterCollection(Layout layout) {}

    /** A mutator is about to collect its own heap. */
    default void beforeLocalCollection(Mutator owner) {}

    /** A local object has been copied, outside a stop, and nothing points to the copy yet. */
    default void moved(@Address int from, @Address int to) {}

    /**
     * The collection is complete. The view shows the dead blocks as free, but they have not been reused or discarded.
     * If no other mutator is attached, all of the view is valid.
     */
    default void afterLocalCollection(Mutator owner) {}
}
