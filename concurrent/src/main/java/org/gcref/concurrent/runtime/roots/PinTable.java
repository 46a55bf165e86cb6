package org.gcref.concurrent.runtime.roots;

import java.util.List;
import org.gcref.concurrent.memory.AddressTable;
import org.gcref.concurrent.util.SpinLock;
import org.gcref.spec.Entry;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** How often each object has been pinned and not yet unpinned (PINS-HOLD). The collector keeps these objects still. */
public final class PinTable {
    private final Machine machine;
    private final SpinLock lock;
    private final AddressTable counts;

    PinTable(Machine machine) {
        this.machine = machine;
        lock = new SpinLock(machine, "pins.lock");
        counts = new AddressTable(machine, "pins");
    }

    public void pin(@Address int object) {
        lock.lock();
        counts.put(object, counts.get(object) + 1);
        lock.unlock();
    }

    /** Says false, and does nothing, if the object is not pinned. */
    public boolean unpin(@Address int object) {
        lock.lock();
        long count = counts.get(object);
        if (count > 1) {
            counts.put(object, count - 1);
        } else if (count == 1) {
            counts.remove(object);
        }
        lock.unlock();
        return count > 0;
    }

    /** Those at this moment, for a thread that traces while the mutators run. */
    List<Entry> snapshot() {
        lock.lock();
        List<Entry> entries = counts.entries();
        lock.unlock();
        return entries;
    }

    /** The world must be stopped. */
    List<Entry> entries() {
        return counts.entries();
    }

    /** The objects as root slots, which need no writing back. The world must be stopped. */
    List<Words> roots() {
        List<Entry> entries = counts.entries();
        if (entries.isEmpty()) {
            return List.of();
        }
        Words slots = machine.words("pinned roots", entries.size());
        for (int slot = 0; slot < slots.length(); slot++) {
            slots.set(slot, entries.get(slot).pointer());
        }
        return List.of(slots);
    }

    public List<Entry> peek() {
        return counts.peek();
    }
}
