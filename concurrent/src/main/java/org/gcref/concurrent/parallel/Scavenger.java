package org.gcref.concurrent.parallel;

import org.gcref.concurrent.blocks.Blocks;
import org.gcref.concurrent.runtime.HeapMemory;
import org.gcref.concurrent.runtime.RememberedFlag;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * One worker's evacuation and scavenging.
 *
 * <p>Evacuation returns a <em>place</em>: the object's address in the low half of a word and its space in the high
 * half, so that the scan can tell whether the parent must be remembered without looking at a descriptor again.
 */
final class Scavenger {
    private final Parts parts;
    private final HeapMemory memory;
    private final Blocks blocks;
    private final Claim claim;
    private final ToSpace toSpace;
    private final int oldestSpace;

    Scavenger(Parts parts, ToSpace toSpace) {
        this.parts = parts;
        this.toSpace = toSpace;
        memory = parts.memory();
        blocks = parts.blocks();
        claim = parts.claim();
        oldestSpace = parts.tuning().spaces() - 1;
    }

    private static long place(@Address int address, int space) {
        return (long) space << Integer.SIZE | address;
    }

    private static int spaceOf(long place) {
        return (int) (place >> Integer.SIZE);
    }

    void scavengeSlot(Words slots, int slot) {
        @Address int pointer = Addresses.of(slots.get(slot));
        if (pointer != Addresses.NULL) {
            slots.set(slot, Addresses.of(evacuate(pointer, 0)));
        }
    }

    /** Scavenges an object of a generation that is not being collected. */
    void scavengeRemembered(@Address int object) {
        int space = Blocks.space(blocks.state(blocks.blockOf(object)));
        long header = memory.get(object);
        if (Header.isIndirection(header)) {
            long value = evacuate(Header.target(header), eagerSpace(space));
            memory.set(object, Header.indirection(Addresses.of(value), Header.extent(header)));
            if (spaceOf(value) < firstOfGeneration(space)) {
                remember(object, space);
            }
        } else {
            memory.set(object, header & ~RememberedFlag.BIT);
            scavengeObject(object, space);
        }
    }

    /** Scavenges the objects that begin from {@code start} and before {@code stop}, and returns where they end. */
    @Address
    int scavenge(@Address int start, @Address int stop, int space) {
        @Address int object = start;
        while (object < stop) {
            object = scavengeCommon(object, stop, space);
            if (object < stop) {
                object = scavengeObject(object, space);
            }
        }
        return object;
    }

    /**
     * The inner loop. It takes objects for as long as their children are the common case: small, not yet copied, and
     * bound by age for the parent's space, which has room. It has no calls and few variables, which is what lets the
     * JIT keep them in registers. Returns the first object that needs more; that may be half scavenged.
     */
    private @Address int scavengeCommon(@Address int start, @Address int stop, int space) {
        Words heap = memory.words();

        boolean duplicates = toSpace.duplicates();
        boolean locks = parts.tuning().claim() == Claim.Strategy.LOCK;
        @Address int free = toSpace.free(space);
        @Address int limit = toSpace.limit(space);
        @Address int object = start;
        @Address int field = start;
        @Address int next = start;
        // The from-space block that the last child was in. The next is usually there too.
        @Address int low = Addresses.NULL;
        @Address int high = Addresses.NULL;
        while (true) {
            if (field < next) {
                @Address int child = Addresses.of(heap.get(field));
                if (child != Addresses.NULL) {
                    if (child < low || child >= high) {
                        int block = blocks.blockOf(child);
                        long state = blocks.state(block);
                        if (!Blocks.isCondemnedSmall(state) || destination(state, 0) != space) {
                            break;
                        }
                        low = blocks.start(block);
                        high = blocks.start(block + 1);
                    }
                    long header = heap.getOpaque(child);
                    int size = Header.fullSize(header);
                    if (size > limit - free) {
                        break;
                    }
                    // Constant strategies, so that the JIT drops the ones that are not in use.
                    boolean copied = (duplicates && Claim.mayDuplicate(header))
                            ? Claim.tryEvacuate(heap, Claim.Strategy.NONE, child, header, free)
                            : (Header.isObject(header)
                                    && Claim.tryEvacuate(
                                            heap,
                                            locks ? Claim.Strategy.LOCK : Claim.Strategy.CAS,
                                            child,
                                            header,
                                            free));
                    // A lost claim, and whatever is no object, are sorted out by the general path.
                    if (!copied) {
                        if (Header.isObject(header)) {
                            claim.noteLost();
                        }
                        break;
                    }
                    heap.set(field, free);
                    free = Addresses.plus(free, size);
                }
                field = Addresses.plus(field, 1);
            } else {
                object = next;
                if (object >= stop) {
                    break;
                }
                long header = heap.get(object);
                field = Header.fieldAddress(object, header, 0);
                next = Addresses.plus(field, Header.pointers(header));
            }
        }
        toSpace.commit(space, free);
        return object;
    }

    /**
     * Scavenges one object, whatever its children are, and returns where it ends. Scavenging a field twice does no
     * harm.
     */
    private @Address int scavengeObject(@Address int object, int space) {
        long header = memory.get(object);
        int floor = Header.is(header, Kind.MUTABLE) ? 0 : eagerSpace(space);
        for (int index = 0; index < Header.pointers(header); index++) {
            @Address int field = Header.fieldAddress(object, header, index);
            if (memory.getPointer(field) != Addresses.NULL) {
                scavengeField(object, field, space, floor);
            }
        }
        return Addresses.plus(object, Header.fullSize(header));
    }

    private void scavengeField(@Address int object, @Address int field, int space, int floor) {
        long child = evacuate(memory.getPointer(field), floor);
        memory.setPointer(field, Addresses.of(child));
        // The parent is mutable, or another pointer reached the child first and promotion has failed.
        if (spaceOf(child) < space && spaceOf(child) < firstOfGeneration(space)) {
            remember(object, space);
        }
    }

    private int destination(long state, int floor) {
        return Math.max(floor, Math.min(oldestSpace, Blocks.space(state) + 1));
    }

    private Claim.Strategy strategy(long header) {
        return toSpace.duplicates() && Claim.mayDuplicate(header)
                ? Claim.Strategy.NONE
                : parts.tuning().claim();
    }

    private int firstOfGeneration(int space) {
        return parts.tuning().firstSpaceOf(parts.tuning().generationOf(space));
    }

    /** The least space for the children of an object that cannot be stored to (section 4.1; AGE-FOLLOWS-POLICY). */
    private int eagerSpace(int space) {
        return parts.tuning().eager() ? space : 0;
    }

    private void remember(@Address int object, int space) {
        long header = memory.get(object);
        if (Header.isObject(header)) {
            if ((header & RememberedFlag.BIT) != 0) {
                return;
            }
            // Opaque: other workers read the header of a large object.
            memory.setOpaque(object, header | RememberedFlag.BIT);
        }
        parts.machine().announce(Header.is(header, Kind.MUTABLE) ? "remembered.mutable" : "remembered.not-promoted");
        parts.remembered().get(parts.tuning().generationOf(space)).add(object);
    }

    /** Evacuates an object into its next space, or into space {@code floor} if that is older, and returns its place. */
    private long evacuate(@Address int pointer, int floor) {
        long state = blocks.state(blocks.blockOf(pointer));
        if (!Blocks.isCondemned(state)) {
            return place(pointer, Blocks.space(state));
        }
        // Opaque: other workers replace this header. What it leads to is read again, with an acquire, before it is
        // used.
        long header = memory.getOpaque(pointer);
        int space = destination(state, floor);
        if (!Header.isObject(header)) {
            return Header.isIndirection(header)
                    ? evacuateValue(pointer, floor)
                    : placeOf(claim.awaitForwarding(pointer));
        }
        if (Blocks.isLarge(state)) {
            return evacuateLarge(pointer, header, space);
        }
        int size = Header.fullSize(header);
        @Address int copy = toSpace.reserve(space, size);
        @Address int winner = claim.evacuate(strategy(header), pointer, header, copy);
        if (winner != copy) {
            return placeOf(winner);
        }
        toSpace.commit(space, Addresses.plus(copy, size));

        return place(copy, space);
    }

    private long placeOf(@Address int object) {
        return place(object, Blocks.space(blocks.state(blocks.blockOf(object))));
    }

    /** Follows condemned indirections, and points them all at the end, so that no chain is walked again and again. */
    private long evacuateValue(@Address int indirection, int floor) {
        @Address int value = indirection;
        while (isCondemnedIndirection(value)) {
            value = Header.target(memory.getOpaque(value));
        }
        // Workers that race here write the same value: where a chain ends does not change during a collection.
        for (@Address int link = indirection; link != value; ) {
            long header = memory.getOpaque(link);
            if (Header.target(header) != value) {
                memory.setOpaque(link, Header.indirection(value, Header.extent(header)));
            }
            link = Header.target(header);
        }
        return evacuate(value, floor);
    }

    private boolean isCondemnedIndirection(@Address int pointer) {
        return Blocks.isCondemned(blocks.state(blocks.blockOf(pointer)))
                && Header.isIndirection(memory.getOpaque(pointer));
    }

    /** A large object changes space where it lies, and its group is scavenged as one pending block. */
    private long evacuateLarge(@Address int object, long header, int space) {
        int block = blocks.blockOf(object);
        if (!blocks.claimLarge(block, space)) {
            parts.machine().announce("claim.large-lost");
            return place(object, blocks.claimedSpace(block));
        }
        memory.setOpaque(object, header & ~Header.FLAGS);
        if (Header.pointers(header) > 0) {
            blocks.own(block);
            blocks.setScan(block, object);
            toSpace.export(space, block);
        }
        return place(object, space);
    }
}
