package org.gcref.concurrent.collectors.appel;

import org.gcref.concurrent.barrier.RememberedFlag;
import org.gcref.concurrent.barrier.RememberedSet;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.policy.copy.Copier;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * The old objects that may point into the nursery (REMEMBERED-SET-COMPLETE). A header flag keeps an object from being
 * listed twice. The list has a fixed size: when it overflows, the next minor collection scans the whole old generation.
 */
final class BoundedRememberedSet {
    static final Option ENTRIES = Option.number(
            "remembered-set",
            "The entries in the remembered set. When it overflows, a minor collection scans every old object.",
            0,
            1 << 24,
            16_384,
            0,
            2);

    private final Machine machine;
    private final HeapMemory memory;
    private final Words entries;

    /** How many objects were added, which is more than there are entries after an overflow. */
    private final Words count;

    BoundedRememberedSet(Machine machine, HeapMemory memory, Settings settings) {
        this.machine = machine;
        this.memory = memory;
        entries = machine.words("remembered", Math.min(settings.number(ENTRIES), memory.size()));
        count = machine.words("remembered.count", 1);
    }

    /**
     * Adds a mutable object that was stored to, or a thunk that was updated. No safepoint may follow the store first.
     */
    void add(@Address int object) {
        if (!RememberedFlag.claim(memory, object)) {
            return;
        }
        long index = count.getAndAdd(0, 1);
        if (index < entries.length()) {
            entries.set((int) index, object);
        }
    }

    /** The world must be stopped. */
    boolean isEmpty() {
        return count.get(0) == 0;
    }

    /**
     * Evacuates what the remembered objects point to, and empties the set. It goes in address order, so that the layout
     * depends neither on the order of racing stores nor on whether the list overflowed.
     */
    void drain(Copier copier, @Address int oldEnd) {
        long added = count.get(0);
        count.set(0, 0);
        if (added > entries.length()) {
            machine.announce("remembered.overflow");
            for (@Address int at = Addresses.BASE;
                    at < oldEnd;
                    at = Addresses.plus(at, Header.extent(memory.get(at)))) {
                scavenge(copier, at);
            }
            return;
        }
        for (@Address int object : RememberedSet.sorted(entries, (int) added)) {
            scavenge(copier, object);
        }
    }

    private void scavenge(Copier copier, @Address int object) {
        long header = memory.get(object);
        if (Header.isIndirection(header)) {
            memory.set(object, Header.indirection(copier.evacuate(Header.target(header)), Header.extent(header)));
            return;
        }
        memory.set(object, header & ~RememberedFlag.BIT);
        for (int field = 0; field < Header.pointers(header); field++) {
            @Address int address = Header.fieldAddress(object, header, field);
            memory.setPointer(address, copier.evacuate(memory.getPointer(address)));
        }
    }
}
