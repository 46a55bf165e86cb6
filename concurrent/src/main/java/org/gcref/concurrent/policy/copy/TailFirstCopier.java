package org.gcref.concurrent.policy.copy;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Layout;
import org.gcref.spec.Region;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.qual.Address;

/** Evacuates an object together with its chain of tails, in a loop, and leaves the other pointers to the scan. */
public class TailFirstCopier extends Copier {
    public TailFirstCopier(Machine machine, HeapMemory memory, Region from, Region to) {
        super(machine, memory, from, to);
    }

    @Override
    public Layout layout() {
        return Layout.TAIL_FIRST;
    }

    @Override
    public final @Address int evacuate(@Address int pointer) {
        @Address int object = locate(pointer);
        if (!inFromSpace(object)) {
            return object;
        }
        @Address int copy = free;
        do {
            object = evacuateLink(object);
        } while (object != Addresses.NULL);
        return copy;
    }

    /** Copies one link of a chain. Returns its tail if that is to be copied next, and null if the chain ends here. */
    protected @Address int evacuateLink(@Address int object) {
        long header = memory.get(object);
        int size = Header.fullSize(header);
        @Address int copy = free;
        free = Addresses.plus(copy, size);
        memory.copy(object, copy, size);
        // Forwarded before the tail is looked at, because the tail may be this very object.
        memory.set(object, Header.forwarded(copy, size));
        if (Header.pointers(header) == 0) {
            return Addresses.NULL;
        }
        @Address int tailField = Addresses.plus(copy, size - 1);
        @Address int tail = locate(memory.getPointer(tailField));
        boolean follows = inFromSpace(tail);
        memory.setPointer(tailField, follows ? free : tail);
        return follows ? tail : Addresses.NULL;
    }

    /** Where a pointer's object is now: in from-space only if it is still to be copied. */
    protected final @Address int locate(@Address int pointer) {
        if (!inFromSpace(pointer)) {
            return pointer;
        }
        long header = memory.get(pointer);
        if (Header.isObject(header)) {
            return pointer;
        }
        return Header.isForwarded(header) ? Header.target(header) : locateValue(pointer);
    }

    private @Address int locateValue(@Address int indirection) {
        machine.announce("tail.indirection");
        return locate(memory.skipIndirections(indirection, fromStart, fromEnd));
    }

    /** Evacuation has left every tail pointing into to-space, so the scan passes over it. */
    @Override
    protected final void scavenge() {
        for (@Address int scan = unscanned; scan < free; ) {
            long header = memory.get(scan);
            @Address int tail = Header.fieldAddress(scan, header, Header.pointers(header) - 1);
            for (@Address int field = Header.fieldAddress(scan, header, 0);
                    field < tail;
                    field = Addresses.plus(field, 1)) {
                memory.setPointer(field, evacuate(memory.getPointer(field)));
            }
            scan = Addresses.plus(scan, Header.size(header));
        }
    }
}
