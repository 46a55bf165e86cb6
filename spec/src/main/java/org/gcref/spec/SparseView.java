package org.gcref.spec;

import org.gcref.spec.qual.Address;
import org.gcref.spec.qual.Internal;

/** The view of a heap that keeps no words, as the reference's. The judges need not ask it for each word of a huge object. */
@Internal
public interface SparseView extends HeapView {
    /** How many of the words after an address are data to which nothing has been stored, and so are zero. */
    int zerosAfter(@Address int address);
}
