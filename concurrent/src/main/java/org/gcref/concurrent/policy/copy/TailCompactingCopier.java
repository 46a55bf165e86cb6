package org.gcref.concurrent.policy.copy;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.Layout;
import org.gcref.spec.Region;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.qual.Address;

/**
 * Copies tail-first, and elides each tail that lands straight after its parent. The paper's four cases:
 *
 * <pre>
 *                      tail still in from-space    tail copied already, or null
 * parent stores it     1: elide it                 3: keep it
 * parent elides it     2: keep it elided           4: restore it; the copy is a word larger
 * </pre>
 */
@ThreadOwned
public final class TailCompactingCopier extends TailFirstCopier {
    private final boolean split;
    private int elidedTails;

    public TailCompactingCopier(Machine machine, HeapMemory memory, Region from, Region to, boolean split) {
        super(machine, memory, from, to);
        this.split = split;
    }

    @Override
    public Layout layout() {
        return Layout.TAIL_COMPACTED;
    }

    @Override
    public int elidedTails() {
        return elidedTails;
    }

    @Override
    protected @Address int evacuateLink(@Address int first) {
        @Address int object = split ? evacuateCompactedRun(first) : first;
        long header = memory.get(object);
        // A store needs a word to write to (MUTABLE-KEEPS-TAIL).
        if (Header.pointers(header) == 0 || Header.is(header, Kind.MUTABLE)) {
            return super.evacuateLink(object);
        }
        int body = Header.fullSize(header) - 1;
        boolean wasElided = Header.isTailElided(header);
        @Address int copy = free;
        @Address int afterBody = Addresses.plus(object, body);
        memory.copy(object, copy, body);
        memory.set(object, Header.forwarded(copy, Header.size(header)));
        // An elided tail may be a thunk that has been updated since: the next word is then an indirection.
        @Address int tail = locate(wasElided ? afterBody : memory.getPointer(afterBody));
        if (inFromSpace(tail)) {
            machine.announce(wasElided ? "tail.stays-elided" : "tail.elided");
            memory.set(copy, Header.withTailElided(header));
            free = Addresses.plus(copy, body);
            elidedTails++;
            return tail;
        }
        machine.announce(wasElided ? "tail.restored" : "tail.kept");
        memory.set(copy, Header.withTailStored(header));
        memory.setPointer(Addresses.plus(copy, body), tail);
        free = Addresses.plus(copy, body + 1);
        return Addresses.NULL;
    }

    /**
     * The separate path of section 4.4, for case 2. Compacted objects come in runs, and in a run nothing changes but
     * the address, so this loop has one branch to predict. Returns the first object that needs the general path.
     */
    private @Address int evacuateCompactedRun(@Address int first) {
        @Address int object = first;
        long header = memory.get(object);
        while (Header.isTailElided(header)) {
            int size = Header.fullSize(header) - 1;
            @Address int tail = Addresses.plus(object, size);
            long tailHeader = memory.get(tail);
            if (!Header.isObject(tailHeader)) {
                break;
            }
            machine.announce("tail.run");
            memory.copy(object, free, size);
            memory.set(object, Header.forwarded(free, size));
            free = Addresses.plus(free, size);
            elidedTails++;
            object = tail;
            header = tailHeader;
        }
        return object;
    }
}
