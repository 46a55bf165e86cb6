package org.gcref.spec;

import org.gcref.spec.qual.Address;

/**
 * The words from {@code start} up to {@code end}, all put to one use.
 *
 * @param generation for objects, 0 if a minor collection condemns them and more if it leaves them in place
 * @param step for objects, their step within the generation; see {@link Aging}
 */
public record Region(@Address int start, @Address int end, Use use, int generation, int step) {
    /** What a region holds. */
    public enum Use {
        /** Objects, indirections and fillers, back to back. */
        OBJECTS,
        /** Room for allocation. */
        FREE,
        /** Room that is held back for a collection to copy into. */
        RESERVE,
        /** Words that cannot be used. */
        WASTE
    }

    /** A region of the youngest generation, or of none. */
    public Region(@Address int start, @Address int end, Use use) {
        this(start, end, use, 0, 0);
    }

    public int words() {
        return end - start;
    }

    public boolean contains(@Address int address) {
        return address >= start && address < end;
    }
}
