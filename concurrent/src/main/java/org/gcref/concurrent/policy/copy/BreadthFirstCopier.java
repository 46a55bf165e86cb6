package org.gcref.concurrent.policy.copy;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.LookAhead;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Layout;
import org.gcref.spec.Region;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.qual.Address;

/** Evacuates one object at a time, so that to-space is the queue of a breadth-first search. */
@ThreadOwned
public final class BreadthFirstCopier extends Copier {
    /** The end of to-space; null once an object has not fitted, so that no smaller one is copied after it. */
    private @Address int limit;

    public BreadthFirstCopier(Machine machine, HeapMemory memory, Region from, Region to) {
        super(machine, memory, from, to);
        limit = to.end();
    }

    /** Whether the copy was abandoned. Some pointers then still lead to originals, whether copied or not. */
    public boolean ranOutOfRoom() {
        return limit == Addresses.NULL;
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
        if (size > limit - copy) {
            limit = Addresses.NULL;
            return pointer;
        }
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
        LookAhead ahead = new LookAhead(machine, memory, this::inFromSpace);
        ahead.begin();
        for (@Address int scan = unscanned; scan < free && !ranOutOfRoom(); ) {
            ahead.loadIfScattered(scan, Addresses.plus(scan, Math.min(LookAhead.STRETCH, free - scan)));
            scan = scavengeStretch(scan);
        }
        ahead.end();
    }

    /**
     * Scavenges the objects that begin in a stretch, and returns where they end. It is one loop over fields rather than one
     * inside another: the JIT's set-up for an inner loop costs more than two fields do.
     */
    private @Address int scavengeStretch(@Address int start) {
        @Address int stop = Addresses.plus(start, LookAhead.STRETCH);
        @Address int field = start;
        @Address int nextObject = start;
        while (true) {
            if (field < nextObject) {
                @Address int pointer = memory.getPointer(field);
                if (inFromSpace(pointer)) {
                    memory.setPointer(field, evacuate(pointer));
                }
                field = Addresses.plus(field, 1);
            } else if (nextObject < stop && nextObject < free && !ranOutOfRoom()) {
                long header = memory.get(nextObject);
                field = Header.fieldAddress(nextObject, header, 0);
                nextObject = Addresses.plus(field, Header.pointers(header));
            } else {
                return nextObject;
            }
        }
    }
}
