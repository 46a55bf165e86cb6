package org.gcref.models.oracle.invariants;

import java.util.BitSet;

/** Numbers the members of a set from 0, in their order, in constant time for each. */
final class Ranks {
    private final long[] words;

    /** For each word, how many members come before it. */
    private final int[] before;

    Ranks(BitSet members) {
        words = members.toLongArray();
        before = new int[words.length];
        for (int word = 1; word < words.length; word++) {
            before[word] = before[word - 1] + Long.bitCount(words[word - 1]);
        }
    }

    /** A member's number; -1 for anything else. */
    int of(long member) {
        if (member < 0 || member >>> 6 >= words.length) {
            return -1;
        }
        long word = words[(int) (member >>> 6)];
        return (word >>> member & 1) == 0
                ? -1
                : before[(int) (member >>> 6)] + Long.bitCount(word & ((1L << member) - 1));
    }
}
