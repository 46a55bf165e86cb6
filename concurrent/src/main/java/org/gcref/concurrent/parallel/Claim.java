package org.gcref.concurrent.parallel;

import org.gcref.concurrent.runtime.HeapMemory;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** Decides which worker's copy of a small object counts (section 3.1; FORWARDED-ONCE, COPY-BEFORE-FORWARD). */
public final class Claim {
    /** The header of an object that a worker is copying. */
    static final long LOCKED = 7;

    private final Machine machine;
    private final HeapMemory memory;
    private final boolean locks;
    private final Words lost;

    /** A claim that locks and then copies if {@code locks}, and otherwise copies and then races. */
    public Claim(Machine machine, HeapMemory memory, boolean locks) {
        this.machine = machine;
        this.memory = memory;
        this.locks = locks;
        lost = machine.words("claims lost", 1);
    }

    /**
     * Evacuates an object whose header was seen, to words that the caller has ready, and returns where the object now is.
     * If that is not {@code copy}, another worker won, and the words are still the caller's to use.
     */
    public @Address int evacuate(@Address int object, long header, @Address int copy) {
        if (locks) {
            return memory.compareAndSet(object, header, LOCKED)
                    ? evacuateUnclaimed(object, header, copy)
                    : lose(object);
        }
        copy(object, header, copy);
        // The CAS is a release too, like the store in evacuateUnclaimed.
        return memory.compareAndSet(object, header, Header.forwarded(copy, Header.fullSize(header)))
                ? copy
                : lose(object);
    }

    /** Evacuates without claiming. Two workers that race here each get a copy, which only an immutable object allows. */
    public @Address int evacuateUnclaimed(@Address int object, long header, @Address int copy) {
        copy(object, header, copy);
        // Release: pairs with the acquire in awaitForwarding, so the copy and its block's descriptor are whole before
        // anyone can reach them (COPY-BEFORE-FORWARD).
        memory.setRelease(object, Header.forwarded(copy, Header.fullSize(header)));
        return copy;
    }

    /** The header is not copied from the object, where a racing worker may have replaced it. */
    private void copy(@Address int object, long header, @Address int copy) {
        memory.set(copy, header & ~Header.FLAGS);
        memory.copy(Addresses.plus(object, 1), Addresses.plus(copy, 1), Header.fullSize(header) - 1);
    }

    private @Address int lose(@Address int object) {
        machine.announce("claim.lost");
        lost.getAndAdd(0, 1);
        return awaitForwarding(object);
    }

    /** The copy of an object that has been seen locked or forwarded. */
    public @Address int awaitForwarding(@Address int object) {
        long header = memory.getAcquire(object);
        while (!Header.isForwarded(header)) {
            machine.announce("claim.waited");
            memory.awaitChange(object, header);
            header = memory.getAcquire(object);
        }
        return Header.target(header);
    }

    long contention() {
        return lost.peek(0);
    }
}
