package org.gcref.concurrent.alloc;

import org.gcref.spec.Addresses;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** Words that one mutator allocates from without atomics. A collector takes them back at a safepoint. */
public final class AllocationBuffer {
    /** Every allocation writes this, so it has a cache line of spare words on each side. */
    private static final int NEXT = 8;

    private static final int END = NEXT + 1;

    private final Words state;

    /** A buffer with no words, whose ends are null. */
    public AllocationBuffer(Machine machine) {
        state = machine.words("buffer", END + NEXT + 1);
    }

    public void assign(@Address int start, @Address int end) {
        state.set(NEXT, start);
        state.set(END, end);
    }

    /** Takes words from the buffer. Returns null if it has too few. */
    public @Address int take(int words) {
        @Address int next = state.getPointer(NEXT);
        if ((long) next + words > state.get(END)) {
            return Addresses.NULL;
        }
        state.set(NEXT, (long) next + words);
        return next;
    }

    public @Address int next() {
        return state.getPointer(NEXT);
    }

    public @Address int end() {
        return state.getPointer(END);
    }
}
