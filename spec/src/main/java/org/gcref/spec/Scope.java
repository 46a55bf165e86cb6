package org.gcref.spec;

/** How much of the heap a collection covers. */
public enum Scope {
    /** The cheapest collection that the collector has. It may leave garbage behind. */
    MINOR,
    /** The whole heap, leaving no garbage but what other mutators make meanwhile. */
    FULL
}
