package org.gcref.models.machine.explore;

/** A map from digests to small counts. A search looks in it at every step, so it is two arrays with open addressing. */
final class StateTable {
    private static final int FIRST_CAPACITY = 64;

    private long[] digests = new long[FIRST_CAPACITY];

    /** One more than each count, so that 0 is an empty entry. */
    private int[] counts = new int[FIRST_CAPACITY];

    private int size;

    int size() {
        return size;
    }

    /** {@link Integer#MAX_VALUE} if there is none. */
    int get(long digest) {
        int count = counts[indexOf(digest)];
        return count == 0 ? Integer.MAX_VALUE : count - 1;
    }

    void put(long digest, int count) {
        int index = indexOf(digest);
        size += counts[index] == 0 ? 1 : 0;
        digests[index] = digest;
        counts[index] = count + 1;
        if (2 * size > counts.length) {
            grow();
        }
    }

    private int indexOf(long digest) {
        int index = (int) digest & (counts.length - 1);
        while (counts[index] != 0 && digests[index] != digest) {
            index = (index + 1) & (counts.length - 1);
        }
        return index;
    }

    private void grow() {
        long[] oldDigests = digests;
        int[] oldCounts = counts;
        digests = new long[2 * oldCounts.length];
        counts = new int[2 * oldCounts.length];
        size = 0;
        for (int index = 0; index < oldCounts.length; index++) {
            if (oldCounts[index] != 0) {
                put(oldDigests[index], oldCounts[index] - 1);
            }
        }
    }
}
