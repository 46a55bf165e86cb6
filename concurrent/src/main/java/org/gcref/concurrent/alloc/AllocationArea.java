package org.gcref.concurrent.alloc;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** The free range that mutators cut their buffers from. */
public final class AllocationArea {
    private static final int TOP = 0;
    private static final int TRIGGER = 1;
    private static final int LIMIT = 2;

    private final Words state;
    private final int wordsBetweenCollections;

    public AllocationArea(Machine machine, int wordsBetweenCollections) {
        state = machine.words("allocation", 3);
        this.wordsBetweenCollections = wordsBetweenCollections;
    }

    /** Makes the words from {@code start} up to {@code limit} the area. The world must be stopped. */
    public void open(@Address int start, @Address int limit) {
        state.set(TOP, start);
        state.set(TRIGGER, Math.min(limit, (long) start + wordsBetweenCollections));
        state.set(LIMIT, limit);
    }

    /** Lets this many more words be allocated before a collection, within the area. The world must be stopped. */
    public void postponeCollection(int words) {
        state.set(TRIGGER, Math.min(state.get(LIMIT), state.get(TRIGGER) + words));
    }

    /** The end of what has been handed out. The world must be stopped. */
    public @Address int top() {
        return state.getPointer(TOP);
    }

    /** The words that are left. The world must be stopped. */
    public int room() {
        return (int) (state.get(LIMIT) - state.get(TOP));
    }

    public @Address int peekTop() {
        return state.peekPointer(TOP);
    }

    public @Address int peekLimit() {
        return state.peekPointer(LIMIT);
    }

    /** Fills an empty buffer with {@code preferred} words or what is left, if that is at least {@code needed}. */
    public boolean refill(AllocationBuffer buffer, int needed, int preferred) {
        while (true) {
            @Address int top = state.getPointerOpaque(TOP);
            long granted = Math.min(Math.max(needed, preferred), state.get(TRIGGER) - top);
            if (granted < needed) {
                return false;
            }
            // A CAS, so that no two threads are given the same words.
            if (state.compareAndSet(TOP, top, top + granted)) {
                buffer.assign(top, Addresses.plus(top, (int) granted));
                return true;
            }
        }
    }

    /**
     * Empties a buffer. Its unused end goes back if nothing was handed out after it, or else is filled (HEAP-WALKABLE).
     */
    public void retire(AllocationBuffer buffer, HeapMemory memory) {
        @Address int next = buffer.next();
        if (next < buffer.end() && !state.compareAndSet(TOP, buffer.end(), next)) {
            memory.set(next, Header.filler(buffer.end() - next));
        }
        buffer.assign(Addresses.NULL, Addresses.NULL);
    }

    /** Takes words straight after a collection, when only real lack of room may refuse them. Null if it does. */
    public @Address int takeWhileStopped(int words) {
        if (words > room()) {
            return Addresses.NULL;
        }
        @Address int start = top();
        state.set(TOP, start + words);
        return start;
    }
}
