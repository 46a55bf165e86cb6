package org.gcref.concurrent.util;

/** When a table that a burst has made large shrinks again. Every collection scans all of a table of roots. */
public final class TableShrinkPolicy {
    /** A table this small is never worth shrinking. */
    private static final int SMALL = 32;

    private TableShrinkPolicy() {}

    public static boolean isFarTooLarge(int capacity, int size) {
        return capacity > SMALL && size < capacity / 8;
    }

    /** A power of two, at which a table of this size neither grows nor shrinks soon. */
    public static int roomFor(int size) {
        return 4 * Integer.highestOneBit(Math.max(1, size));
    }
}
