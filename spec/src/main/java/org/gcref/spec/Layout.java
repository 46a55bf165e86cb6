package org.gcref.spec;

import java.util.Locale;

/** The order in which a collection leaves its survivors. The {@code reference} module defines each one. Where
 * objects are copied, those that only weak pointers and finalisers keep follow the others, in any order. */
public enum Layout {
    /** Any order. */
    UNSPECIFIED,
    /** The roots' objects, then what each placed object points to, field by field. */
    BREADTH_FIRST,
    /** Breadth-first, except that placing an object places its tail next, unless the tail has a place already. */
    TAIL_FIRST,
    /** Tail-first, and an immutable object or thunk that is followed by its tail does not store that pointer. */
    TAIL_COMPACTED,
    /** The order from before the collection, from the bottom of the heap. */
    SLIDING,
    /**
     * Breadth-first copying into the room above all objects, up to the first object that does not fit, and then
     * sliding: the objects that were not copied come first, in their old order, and the copies follow.
     */
    ABANDONED_COPY,
    /** Every survivor is where it was. */
    UNMOVED,
    /** Back to back, in any order. */
    CONTIGUOUS;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
