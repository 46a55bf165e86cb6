package org.gcref.spec;

import java.util.Map;

/** One fixed-size heap, managed by a {@link Collector}. */
public interface Heap extends AutoCloseable {
    /** Attaches a running mutator with this many root slots, all null. Any thread that is not a running mutator may. */
    Mutator attach(int slots);

    /** The heap as a judge sees it. */
    HeapView view();

    /** Figures about the collections so far, by name. Valid while the world is stopped or no mutator is attached. */
    default Map<String, Number> statistics() {
        return Map.of();
    }

    /** Ends the collector's own threads. Call it when every mutator is closed. */
    @Override
    default void close() {}
}
