package org.gcref.models.oracle.state;

import org.gcref.spec.Header;

/** An allocation, as the share sees it. */
public record AllocationRequest(long words, boolean pinned) {
    /** The size of an object with these counts; more than any heap has if the format cannot describe it. */
    public static long wordsOf(long pointers, long dataWords) {
        return Header.fits(pointers, dataWords) ? 1 + pointers + dataWords : Long.MAX_VALUE;
    }
}
