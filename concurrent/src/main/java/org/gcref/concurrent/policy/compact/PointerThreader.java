package org.gcref.concurrent.policy.compact;

import java.util.List;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.LookAhead;
import org.gcref.concurrent.util.ImmutableList;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * Jonkers' two scans over a marked heap (section 3.2).
 *
 * <p>Note [Threads]: the places that point to an object are chained from its header. The header holds a link to the
 * first place, each place holds a link to the next, and the last holds the real header. The first scan reaches an
 * object with the roots and the pointers from below on its chain. The second finds the pointers from above, and from
 * the object itself, which have not moved yet. So both scans empty the chain, and none is left (NO-THREAD-LEFT).
 */
final class PointerThreader {
    /** The tags of a link to a field, and of a link to a root slot. */
    private static final long FIELD = 5;

    private static final long ROOT = 6;
    private static final int SLOT_SHIFT = 3;
    private static final int OWNER_SHIFT = 34;

    private final HeapMemory memory;
    private final ImmutableList<Words> roots;

    PointerThreader(HeapMemory memory, List<Words> roots) {
        this.memory = memory;
        this.roots = new ImmutableList<>(roots);
    }

    /** Moves the marked objects to the bottom of the heap in their order (SLIDING-KEEPS-ORDER); returns their end. */
    @Address
    int slide(Machine machine, @Address int start, @Address int top) {
        threadRoots();
        link(start, top);
        machine.announce("compact.linked");
        ChainLookAhead ahead = new ChainLookAhead(machine, memory);
        ahead.begin();
        @Address int end = move(start, top, ahead);
        ahead.end();
        return end;
    }

    private void threadRoots() {
        for (int owner = 0; owner < roots.size(); owner++) {
            Words slots = roots.get(owner);
            for (int slot = 0; slot < slots.length(); slot++) {
                @Address int object = slots.getPointer(slot);
                if (object != Addresses.NULL) {
                    slots.set(slot, memory.get(object));
                    memory.set(object, ROOT | (long) slot << SLOT_SHIFT | (long) owner << OWNER_SHIFT);
                }
            }
        }
    }

    /**
     * The first scan: updates the pointers from below, threads every field, and makes each run of garbage one filler.
     */
    private void link(@Address int start, @Address int top) {
        @Address int destination = Addresses.BASE;
        for (@Address int at = start; at < top; ) {
            if (!isLive(memory.get(at))) {
                at = skipGarbage(at, top);
                continue;
            }
            long header = unthread(at, destination);
            memory.set(at, header);
            @Address int field = Header.fieldAddress(at, header, 0);
            destination = Addresses.plus(destination, Header.fullSize(header));
            at = Addresses.plus(at, Header.fullSize(header));
            threadFields(field, Header.pointers(header));
        }
    }

    /** Crosses dead objects and the holes of updated thunks, so that the second scan needs one step (section 7.3.7). */
    private @Address int skipGarbage(@Address int start, @Address int top) {
        @Address int at = start;
        while (at < top && !isLive(memory.get(at))) {
            at = Addresses.plus(at, Header.extent(memory.get(at)));
        }
        memory.set(start, Header.filler(at - start));
        return at;
    }

    /** The second scan: updates the pointers from above, and moves each object. */
    private @Address int move(@Address int start, @Address int top, ChainLookAhead ahead) {
        @Address int destination = Addresses.BASE;
        @Address int loaded = start;
        for (@Address int at = start; at < top; ) {
            if (at >= loaded) {
                loaded = Addresses.plus(at, Math.min(LookAhead.STRETCH, top - at));
                ahead.loadIfScattered(at, loaded);
            }
            long word = memory.get(at);
            if (Header.isFiller(word)) {
                at = Addresses.plus(at, Header.extent(word));
                continue;
            }
            long header = unthread(at, destination);
            int size = Header.fullSize(header);
            memory.set(destination, header & ~PointerReversalMarker.MARK);
            if (destination != at) {
                memory.copy(Addresses.plus(at, 1), Addresses.plus(destination, 1), size - 1);
            }
            destination = Addresses.plus(destination, size);
            at = Addresses.plus(at, size);
        }
        return destination;
    }

    private static boolean isLive(long word) {
        return isLink(word) || PointerReversalMarker.isMarked(word);
    }

    private static boolean isLink(long word) {
        return (word & Header.TAG_MASK) >= FIELD;
    }

    /** The field that a word links to. Of any other word it is a number beyond the heap, found without a branch. */
    static long linkedField(long word) {
        return word >>> SLOT_SHIFT | ((word & Header.TAG_MASK) ^ FIELD) << Integer.SIZE;
    }

    /** One and two pointers have paths of their own, which stand for the paper's code for each kind of closure. */
    private void threadFields(@Address int first, int count) {
        if (count == 2) {
            thread(first);
            thread(Addresses.plus(first, 1));
        } else if (count == 1) {
            thread(first);
        } else {
            for (int field = 0; field < count; field++) {
                thread(Addresses.plus(first, field));
            }
        }
    }

    private void thread(@Address int field) {
        @Address int object = memory.getPointer(field);
        if (object != Addresses.NULL) {
            memory.set(field, memory.get(object));
            memory.set(object, FIELD | (long) field << SLOT_SHIFT);
        }
    }

    /** Points every place on an object's chain at its new address, and returns the header from the chain's end. */
    private long unthread(@Address int object, @Address int destination) {
        long word = memory.get(object);
        while (isLink(word)) {
            if ((word & Header.TAG_MASK) == FIELD) {
                // The cast unpacks the address in a link.
                @Address int field = Addresses.of(word >>> SLOT_SHIFT);
                word = memory.get(field);
                memory.setPointer(field, destination);
            } else {
                Words slots = roots.get((int) (word >>> OWNER_SHIFT));
                int slot = (int) (word >>> SLOT_SHIFT) & Integer.MAX_VALUE;
                word = slots.get(slot);
                slots.set(slot, destination);
            }
        }
        return word;
    }
}
