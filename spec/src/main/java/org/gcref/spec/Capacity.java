package org.gcref.spec;

/** What a heap is sure to hold, for a collector whose overheads are no fixed share of it. */
public interface Capacity {
    /** The live words that fit in a heap of this size, each object counting as {@link #charge} says. */
    long words(int heapWords);

    /** What an object counts as. It may be more than its size only if that is over 8 words. */
    long charge(long objectWords, int heapWords);

    /** What a pinned object counts as. */
    default long pinnedCharge(long objectWords, int heapWords) {
        return charge(objectWords, heapWords);
    }

    /** What an object counts as besides its charge, while {@link Mutator#pin} holds it. */
    default long pinCharge(int heapWords) {
        return 0;
    }

    /** The largest object that is sure of room while a pinned one, which no gap can be closed across, is live. */
    default long largestBesidePinned(int heapWords) {
        return heapWords;
    }
}
