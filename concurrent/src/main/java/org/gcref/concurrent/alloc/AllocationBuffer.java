package org.gcref.concurrent.alloc;

import org.gcref.spec.Addresses;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Word;
import org.gcref.spec.qual.Address;

/** Words that one mutator allocates from without atomics. A collector takes them back at a safepoint. */
public final class AllocationBuffer {
    private final Word next;
    private final Word end;

    /** A buffer with no words, whose ends are null. */
    public AllocationBuffer(Machine machine) {
        next = Word.of(machine, "buffer.next");
        end = Word.of(machine, "buffer.end");
    }

    public void assign(@Address int start, @Address int limit) {
        next.set(start);
        end.set(limit);
    }

    /** Takes words from the buffer. Returns null if it has too few. */
    public @Address int take(int words) {
        @Address int object = next.getPointer();
        if ((long) object + words > end.get()) {
            return Addresses.NULL;
        }
        next.set((long) object + words);
        return object;
    }

    public @Address int next() {
        return next.getPointer();
    }

    public @Address int end() {
        return end.getPointer();
    }
}
