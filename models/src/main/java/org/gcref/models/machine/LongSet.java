package org.gcref.models.machine;

import java.util.Arrays;

/** A set of numbers in order of arrival, for the inner loop of a search: open addressing, and no boxes. */
public final class LongSet {
    private long[] members = new long[256];

    /** One more than each member's index, so that 0 is an empty entry. */
    private int[] table = new int[512];

    private int size;

    /** A member's index, in order of arrival; -1 if it is none. */
    public int indexOf(long value) {
        return table[entryOf(value)] - 1;
    }

    /** Adds a number unless it is there, and returns its index. */
    public int add(long value) {
        int entry = entryOf(value);
        if (table[entry] != 0) {
            return table[entry] - 1;
        }
        members[size] = value;
        table[entry] = ++size;
        if (size == members.length) {
            members = Arrays.copyOf(members, 4 * size);
            table = new int[2 * members.length];
            for (int index = 0; index < size; index++) {
                table[entryOf(members[index])] = index + 1;
            }
        }
        return size - 1;
    }

    private int entryOf(long value) {
        int entry = (int) ((value * 0x9E37_79B9_7F4A_7C15L) >>> (Integer.numberOfLeadingZeros(table.length) + 33));
        while (table[entry] != 0 && members[table[entry] - 1] != value) {
            entry = (entry + 1) & (table.length - 1);
        }
        return entry;
    }

    public int size() {
        return size;
    }

    public long[] toArray() {
        return Arrays.copyOf(members, size);
    }
}
