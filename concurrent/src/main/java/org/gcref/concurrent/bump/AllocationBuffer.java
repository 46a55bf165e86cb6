package org.gcref.concurrent.bump;

import org.gcref.concurrent.runtime.HeapMemory;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** A piece of the allocation area that one mutator uses without atomics. A collector retires it at a safepoint. */
final class AllocationBuffer {
    private static final int NEXT = 0;
    private static final int END = 1;

    private final Words state;
    private final HeapMemory memory;
    private final AllocationArea area;

    AllocationBuffer(Machine machine, HeapMemory memory, AllocationArea area) {
        state = machine.words("buffer", 2);
        this.memory = memory;
        this.area = area;
    }

    void assign(@Address int start, @Address int end) {
        state.set(NEXT, start);
        state.set(END, end);
    }

    /** Takes words from the buffer. Returns null if it has too few. */
    @Address
    int take(int words) {
        long next = state.get(NEXT);
        if (next + words > state.get(END)) {
            return Addresses.NULL;
        }
        state.set(NEXT, next + words);
        return Addresses.of(next);
    }

    /** Empties the buffer. What cannot go back to the area becomes a filler (HEAP-WALKABLE). */
    void retire() {
        @Address int next = Addresses.of(state.get(NEXT));
        @Address int end = Addresses.of(state.get(END));
        if (next < end && !area.takeBack(next, end)) {
            memory.set(next, Header.filler(end - next));
        }
        assign(Addresses.NULL, Addresses.NULL);
    }
}
