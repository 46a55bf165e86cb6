package org.gcref.concurrent.policy.parallelcopy;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** Decides which worker's copy of a small object counts (section 3.1; FORWARDED-ONCE, COPY-BEFORE-FORWARD). */
public final class Forwarding {
    /** The header of an object that a worker is copying. */
    static final long LOCKED = 7;

    /** The header flag of an immutable object that must not be duplicated, because a stable pointer stands for it. */
    static final long SINGLE = Long.lowestOneBit(Header.FLAGS);

    /** The tag, the kind and that flag. */
    private static final long DUPLICATION_BITS = Header.TAG_MASK | Header.object(Kind.WEAK, 0, 0) | SINGLE;

    private final Machine machine;
    private final HeapMemory memory;

    private final Words lost;

    public Forwarding(Machine machine, HeapMemory memory) {
        this.machine = machine;
        this.memory = memory;

        lost = machine.words("claims lost", 1);
    }

    /** How a worker makes an object its own to copy. */
    public enum Strategy {
        /** Locks the header with a CAS, and then copies. */
        LOCK,
        /** Copies, and then installs the forwarding pointer with a CAS. */
        CAS,
        /** Does not claim. Two workers that race each get a copy, which only an immutable object allows. */
        NONE
    }

    /**
     * Tries to evacuate an object whose header was seen, to words that the caller has ready. If it fails, another
     * worker has the object, and the words are still the caller's to use. It is static and takes the bare words for the
     * inner loop's sake.
     */
    public static boolean tryEvacuate(
            DirectWords heap, Strategy strategy, @Address int object, long header, @Address int copy) {
        if (strategy == Strategy.LOCK && !heap.compareAndSet(object, header, LOCKED)) {
            return false;
        }
        // The header is not copied from the object, where a racing worker may have replaced it.
        int size = Header.fullSize(header);
        heap.set(copy, header & ~Header.FLAGS);
        HeapMemory.copy(heap, Addresses.plus(object, 1), Addresses.plus(copy, 1), size - 1);
        if (strategy == Strategy.CAS) {
            return heap.compareAndSet(object, header, Header.forwarded(copy, size));
        }
        // Release, as the CAS is too: pairs with the acquire in awaitForwarding, so the copy and its block's descriptor
        // are whole before anyone can reach them (COPY-BEFORE-FORWARD).
        heap.setRelease(object, Header.forwarded(copy, size));
        return true;
    }

    /** The same, and returns where the object now is, whoever copied it. */
    public @Address int evacuate(Strategy strategy, @Address int object, long header, @Address int copy) {
        if (tryEvacuate(memory.words(), strategy, object, header, copy)) {
            return copy;
        }
        noteLost();
        return awaitForwarding(object);
    }

    static boolean mayDuplicate(long header) {
        return (header & DUPLICATION_BITS) == Header.object(Kind.IMMUTABLE, 0, 0);
    }

    /** Counts a claim that another worker won. */
    void noteLost() {
        machine.announce("claim.lost");
        // Atomic, so that the statistic is right.
        lost.getAndAdd(0, 1);
    }

    /** The copy of an object that has been seen locked or forwarded. */
    public @Address int awaitForwarding(@Address int object) {
        long header = memory.getAcquire(object);
        while (!Header.isForwarded(header)) {
            machine.announce("claim.waited");
            memory.awaitChange(object, header);
            // Acquire: the lock has published only the descriptor, and the copy is written after it
            // (COPY-BEFORE-FORWARD).
            header = memory.getAcquire(object);
        }
        return Header.target(header);
    }

    long contention() {
        return lost.peek(0);
    }
}
