package org.gcref.concurrent.runtime.weak;

import java.util.List;
import java.util.stream.Stream;
import org.gcref.concurrent.memory.AddressPredicate;
import org.gcref.concurrent.memory.AddressTable;
import org.gcref.concurrent.util.SpinLock;
import org.gcref.spec.Entry;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * The hashes of objects that may move (HASH-IS-STABLE). A hash comes from the address that the object had when it was first
 * asked for, and a collection files it again under the new one. The table keeps no object.
 *
 * <p>Note [No word is added to the object]: a sliding collector has no room for one, since it fills its heap to the last
 * word and never moves an object up. Elsewhere it would change every exact layout, and put a test in each copy loop.
 */
public final class IdentityHashTable {
    private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;

    private final SpinLock lock;

    /** Those whose objects only a full collection can move or free, and the others. */
    private final AddressTable settled;

    private final AddressTable young;

    /** How often the objects have been filed again, so that two that had one address get different hashes. */
    private final Words epoch;

    public IdentityHashTable(Machine machine) {
        lock = new SpinLock(machine, "hashes.lock");
        settled = new AddressTable(machine, "hashes.settled");
        young = new AddressTable(machine, "hashes");
        epoch = machine.words("hashes.epoch", 1);
    }

    /** The hash of an object that never moves. The multiplier is odd, so only null gives 0. */
    public static long ofAddress(long address) {
        return Long.rotateLeft(address * GOLDEN_RATIO, Integer.SIZE);
    }

    /** For a running mutator. The lock lets one of two racing first calls file the hash, and the other find it. */
    public long of(@Address int object) {
        lock.lock();
        long hash = settled.get(object);
        hash = hash != AddressTable.ABSENT ? hash : young.get(object);
        if (hash == AddressTable.ABSENT) {
            hash = ofAddress(epoch.get(0) << Integer.SIZE | object);
            young.put(object, hash);
        }
        lock.unlock();
        return hash;
    }

    /** Takes out the entries that a collection must look at. The world must be stopped. */
    public List<Entry> detach(Scope scope) {
        return scope == Scope.FULL
                ? Stream.concat(settled.drain().stream(), young.drain().stream())
                        .toList()
                : young.drain();
    }

    /** Puts back those of the survivors, at their new addresses. */
    public void reattach(List<Entry> entries, AddressPredicate isSettled) {
        epoch.set(0, epoch.get(0) + 1);
        settled.putAll(entries.stream()
                .filter(entry -> isSettled.test(entry.pointer()))
                .toList());
        young.putAll(entries.stream()
                .filter(entry -> !isSettled.test(entry.pointer()))
                .toList());
    }

    public List<Entry> peek() {
        return Stream.concat(settled.peek().stream(), young.peek().stream()).toList();
    }
}
