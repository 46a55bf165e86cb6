package org.gcref.spec;

/** Hears of each collection, on the collecting thread, while the world is stopped and the {@link HeapView} is valid. */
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
     * reachable after the collection before it, or has been allocated since, and nothing older. One that a mutator asks for
     * while no other is attached keeps no garbage at all.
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
}
