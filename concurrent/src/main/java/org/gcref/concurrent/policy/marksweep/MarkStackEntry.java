package org.gcref.concurrent.policy.marksweep;

import org.gcref.spec.Addresses;
import org.gcref.spec.qual.Address;

/** Words that wait to be scanned, packed into one entry of the mark stack. They are fields, unless it says data. */
final class MarkStackEntry {
    private MarkStackEntry() {}

    static long ofFields(int first, int end) {
        return (long) first << Integer.SIZE | end;
    }

    static long ofData(int first, int end) {
        return ofFields(first, end) | Long.MIN_VALUE;
    }

    static boolean isData(long range) {
        return range < 0;
    }

    static @Address int first(long range) {
        // The cast unpacks what ofFields has packed.
        return Addresses.of((range >>> Integer.SIZE) & Integer.MAX_VALUE);
    }

    static int end(long range) {
        return (int) range;
    }

    /** The rest of a range after its first words. */
    static long after(long range, int words) {
        return range + ((long) words << Integer.SIZE);
    }

    static boolean covers(long range, int word) {
        return word >= first(range) && word < end(range);
    }
}
