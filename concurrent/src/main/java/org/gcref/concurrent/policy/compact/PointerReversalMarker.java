package org.gcref.concurrent.policy.compact;

import java.util.List;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.TraceOrder;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * Marks the live objects, and points every field past indirections, which then stay unmarked (section 7.4). It uses a
 * stack while there is room, and pointer reversal when there is not (section 7.3.8).
 *
 * <p>Note [Reversed fields]: while marking is below a field, that field holds the way back: the address of the parent
 * above and of the field in it to resume from. Both fit in one word, so a header needs no room for a position, and
 * returning to an object of any size takes constant time.
 */
@ThreadOwned
final class PointerReversalMarker {
    static final long MARK = Long.lowestOneBit(Header.FLAGS);

    /** Tells a reversed field from every pointer, null included. */
    private static final long REVERSED = Long.MIN_VALUE;

    private final Machine machine;
    private final HeapMemory memory;
    private final Words stack;
    private final int tailFirstDepth;
    private int depth;

    PointerReversalMarker(Machine machine, HeapMemory memory, Words stack) {
        this.machine = machine;
        this.memory = memory;
        this.stack = stack;
        tailFirstDepth = TraceOrder.tailFirstDepth(stack.length());
    }

    static boolean isMarked(long header) {
        return Header.isObject(header) && (header & MARK) != 0;
    }

    void mark(List<Words> roots) {
        machine.own(this);
        for (Words slots : roots) {
            for (int slot = 0; slot < slots.length(); slot++) {
                @Address int pointer = slots.getPointer(slot);
                if (pointer != Addresses.NULL) {
                    @Address int object = resolve(pointer);
                    slots.set(slot, object);
                    touch(object);
                    drain();
                }
            }
        }
        machine.disown(this);
    }

    /** An entry is a marked object, or the negated address of one field of such an object. */
    private void drain() {
        while (depth > 0) {
            long entry = stack.get(--depth);
            if (entry < 0) {
                touchChild(Addresses.of(-entry));
                continue;
            }
            @Address int object = Addresses.of(entry);
            long header = memory.get(object);
            @Address int first = Header.fieldAddress(object, header, 0);
            // Two pointers have a path of their own, as in the threading scan.
            if (Header.pointers(header) == 2) {
                touchPair(object, first);
            } else {
                for (int field = Header.pointers(header) - 1; field >= 0; field--) {
                    touchChild(Addresses.plus(first, field));
                }
            }
        }
    }

    /** The head is not even read until the tail is done, if that keeps the trace in address order (see {@link TraceOrder}). */
    private void touchPair(@Address int object, @Address int head) {
        @Address int tail = Addresses.plus(head, 1);
        if (depth < tailFirstDepth && TraceOrder.isJustBefore(memory.getPointer(tail), object)) {
            stack.set(depth++, -head);
            touchChild(tail);
        } else {
            touchChild(tail);
            touchChild(head);
        }
    }

    private void touchChild(@Address int field) {
        @Address int child = child(field);
        if (child != Addresses.NULL) {
            touch(child);
        }
    }

    private void touch(@Address int object) {
        if (!markAndNeedsScan(object)) {
            return;
        }
        if (depth < stack.length()) {
            stack.set(depth++, object);
        } else {
            machine.announce(depth > 0 ? "mark.overflow" : "mark.no-stack");
            markByReversal(object);
        }
    }

    /** Marks an object, and says whether it is both newly marked and has pointers. */
    private boolean markAndNeedsScan(@Address int object) {
        long header = memory.get(object);
        if ((header & MARK) != 0) {
            return false;
        }
        memory.set(object, header | MARK);
        return Header.pointers(header) > 0;
    }

    /** Deutsch-Schorr-Waite. Objects on the stack are marked, so this stops at them and leaves them to it. */
    private void markByReversal(@Address int start) {
        @Address int object = start;
        @Address int field = firstField(object);
        @Address int end = endOf(object);
        long wayBack = REVERSED;
        while (true) {
            if (field < end) {
                @Address int child = child(field);
                if (child != Addresses.NULL && markAndNeedsScan(child)) {
                    memory.set(field, wayBack);
                    wayBack = REVERSED | (long) object << Integer.SIZE | field;
                    object = child;
                    field = firstField(object);
                    end = endOf(object);
                    continue;
                }
            } else if (wayBack == REVERSED) {
                return;
            } else {
                @Address int child = object;
                // The casts unpack the two addresses of a reversed field.
                object = Addresses.of((wayBack & ~REVERSED) >>> Integer.SIZE);
                field = Addresses.of(wayBack);
                end = endOf(object);
                wayBack = memory.get(field);
                // Every descent is undone here, exactly once (REVERSAL-RESTORES).
                memory.setPointer(field, child);
            }
            field = Addresses.plus(field, 1);
        }
    }

    private @Address int firstField(@Address int object) {
        return Header.fieldAddress(object, memory.get(object), 0);
    }

    private @Address int endOf(@Address int object) {
        return Addresses.plus(object, Header.fullSize(memory.get(object)));
    }

    /** What a field points to, after pointing it past any indirections. */
    private @Address int child(@Address int field) {
        @Address int pointer = memory.getPointer(field);
        if (pointer == Addresses.NULL || Header.isObject(memory.get(pointer))) {
            return pointer;
        }
        @Address int object = resolve(pointer);
        memory.setPointer(field, object);
        return object;
    }

    private @Address int resolve(@Address int pointer) {
        @Address int value = memory.skipIndirections(pointer, Addresses.BASE, memory.end());
        long header = memory.get(value);
        // After an abandoned copy, the original of a copied object leads on to the copy.
        return Header.isForwarded(header) ? Header.target(header) : value;
    }
}
