package org.gcref.concurrent.memory;

import org.gcref.spec.Addresses;
import org.gcref.spec.qual.Address;

/** The division of a heap into pages of {@code 1 << shift} words. The last may be short. */
public record Pages(int shift, int heapWords) {
    public static final int SMALLEST = 8;

    /** The paper's 4 KB. */
    private static final int USUAL = 512;

    private static final int ENOUGH_PAGES = 256;

    /** Pages of the given size, or with 0 of one that is fitted to the heap. */
    public static Pages of(int pageWords, int heapWords) {
        int fitted = Math.max(SMALLEST, Math.min(USUAL, Integer.highestOneBit(heapWords / ENOUGH_PAGES)));
        return new Pages(Integer.numberOfTrailingZeros(pageWords != 0 ? pageWords : fitted), heapWords);
    }

    public int words() {
        return 1 << shift;
    }

    /** How many pages there are, counting a short one. */
    public int count() {
        return pagesFor(heapWords);
    }

    public int wholePages() {
        return heapWords >> shift;
    }

    public int pagesFor(int words) {
        return ((words - 1) >> shift) + 1;
    }

    public int pageOf(@Address int address) {
        return (address - Addresses.BASE) >> shift;
    }

    public @Address int start(int page) {
        return Addresses.plus(Addresses.BASE, page << shift);
    }

    public @Address int end(int page) {
        return Addresses.plus(Addresses.BASE, Math.min(heapWords, (page + 1) << shift));
    }
}
