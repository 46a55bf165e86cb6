package org.gcref.models.judge;

import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.HeapView;
import org.gcref.spec.qual.Address;

/** Reads pointers from a heap that may be corrupt: nothing here runs off the heap or loops. */
final class RawHeap {
    /** What {@link #resolve} gives for a pointer that leads nowhere. It equals no object's address. */
    static final @Address int INVALID = Addresses.of(-1);

    private final HeapView view;
    private final int words;

    RawHeap(HeapView view, int words) {
        this.view = view;
        this.words = words;
    }

    HeapView view() {
        return view;
    }

    int words() {
        return words;
    }

    long word(@Address int address) {
        return view.word(address);
    }

    /** Whether this many words from {@code start} all lie in the heap. */
    boolean holds(long start, long count) {
        return start >= Addresses.BASE && start <= (long) Addresses.BASE + words - count;
    }

    /** The word in a pointer field, or the address that stands for an elided one. */
    long field(@Address int object, long header, int field) {
        @Address int address = Header.fieldAddress(object, header, field);
        return Header.isElided(header, field) ? address : word(address);
    }

    /** Where a pointer leads past all indirections: an address, null or {@link #INVALID}. */
    @Address
    int resolve(long pointer) {
        if (pointer == Addresses.NULL) {
            return Addresses.NULL;
        }
        long at = pointer;
        for (int steps = 0; steps <= words && holds(at, 1); steps++) {
            long header = word(Addresses.of(at));
            if (!Header.isIndirection(header)) {
                return Addresses.of(at);
            }
            at = Header.target(header);
        }
        return INVALID;
    }
}
