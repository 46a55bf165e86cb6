package org.gcref.concurrent.cheney;

import org.gcref.concurrent.copying.Copier;
import org.gcref.concurrent.runtime.HeapMemory;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Layout;
import org.gcref.spec.Region;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.qual.Address;

/** Evacuates one object at a time, so that to-space is the queue of a breadth-first search. */
public final class BreadthFirstCopier extends Copier {
    public BreadthFirstCopier(Machine machine, HeapMemory memory, Region from, Region to) {
        super(machine, memory, from, to);
    }

    @Override
    public Layout layout() {
        return Layout.BREADTH_FIRST;
    }

    @Override
    public @Address int evacuate(@Address int pointer) {
        if (!inFromSpace(pointer)) {
            return pointer;
        }
        long header = memory.get(pointer);
        if (!Header.isObject(header)) {
            return Header.isForwarded(header) ? Header.target(header) : evacuateValue(pointer);
        }
        int size = Header.fullSize(header);
        @Address int copy = free;
        free = Addresses.plus(copy, size);
        memory.copy(pointer, copy, size);
        // Whoever comes next finds the copy instead of making another (SHARING-PRESERVED).
        memory.set(pointer, Header.forwarded(copy, size));
        return copy;
    }

    /** An indirection is never copied: its referrer gets the value (NOTHING-EXTRA). */
    private @Address int evacuateValue(@Address int indirection) {
        return evacuate(memory.skipIndirections(indirection, fromStart, fromEnd));
    }

    @Override
    protected void scavenge() {
        for (@Address int scan = toStart; scan < free; ) {
            long header = memory.get(scan);
            @Address int field = Header.fieldAddress(scan, header, 0);
            scan = Addresses.plus(field, Header.pointers(header));
            for (; field < scan; field = Addresses.plus(field, 1)) {
                memory.setPointer(field, evacuate(memory.getPointer(field)));
            }
        }
    }
}
