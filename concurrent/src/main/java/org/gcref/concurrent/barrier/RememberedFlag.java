package org.gcref.concurrent.barrier;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.Header;
import org.gcref.spec.qual.Address;

/** The header flag that keeps a write barrier from listing an object twice. */
public final class RememberedFlag {
    public static final long BIT = Long.highestOneBit(Header.FLAGS);

    private RememberedFlag() {}

    /** Says whether the caller must list an object that it has just stored to or updated, before its next safepoint. */
    public static boolean claim(HeapMemory memory, @Address int object) {
        long header = memory.getOpaque(object);
        // A thunk is updated once, so its indirection needs no flag. While mutators run, a mutable object's header
        // changes only here, so a CAS that fails has lost to a thread that will list the object.
        return !Header.isObject(header) || ((header & BIT) == 0 && memory.compareAndSet(object, header, header | BIT));
    }
}
