package org.gcref.concurrent.policy.marksweep;

import org.gcref.spec.Addresses;
import org.gcref.spec.qual.Address;

/** Words that wait to be scanned, packed into one entry of the mark stack. They are fields, unless it says that they are data, or a dirty page. */
final class MarkStackEntry {
    private static final long DATA = Long.MIN_VALUE;
    private static final long PAGE = 1L << (Integer.SIZE - 1);

    private MarkStackEntry() {}

    static long ofFields(int first, int end) {
        return (long) first << Integer.SIZE | end;
    }

    static long ofData(int first, int end) {
        return ofFields(first, end) | DATA;
    }

    static long ofPage(int first, int end) {
        return ofFields(first, end) | PAGE;
    }

    static boolean isFields(long range) {
        return (range & (DATA | PAGE)) == 0;
    }

    static boolean isPage(long range) {
        return (range & PAGE) != 0;
    }

    static @Address int first(long range) {
        // The cast unpacks what ofFields has packed.
        return Addresses.of((range >>> Integer.SIZE) & Integer.MAX_VALUE);
    }

    static int end(long range) {
        return (int) range & Integer.MAX_VALUE;
    }

    static int length(long range) {
        return end(range) - first(range);
    }

    /** The first words of a range. */
    static long before(long range, int words) {
        return range - length(range) + words;
    }

    /** The rest of a range after its first words. */
    static long after(long range, int words) {
        return range + ((long) words << Integer.SIZE);
    }

    static boolean covers(long range, int word) {
        return word >= first(range) && word < end(range);
    }
}
