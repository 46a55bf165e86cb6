package org.gcref.spec;

/** One fixed-size heap, managed by a {@link Collector}. */
public interface Heap extends AutoCloseable {
    /** Attaches a running mutator with this many root slots, all null. Any thread that is not a running mutator may. */
    Mutator attach(int slots);

    /** The heap as a judge sees it. */
    HeapView view();

    /** Ends the collector's own threads. Call it when every mutator is closed. */
    @Override
    default void close() {}
}
