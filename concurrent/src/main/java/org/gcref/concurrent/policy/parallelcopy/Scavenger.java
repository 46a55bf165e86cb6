package org.gcref.concurrent.policy.parallelcopy;

import org.gcref.concurrent.barrier.RememberedFlag;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Worklist;
import org.gcref.concurrent.policy.block.BlockDescriptors;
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
    private final ParallelContext context;
    private final HeapMemory memory;
    private final BlockDescriptors blocks;
    private final Forwarding claim;
    private final Workspace workspace;
    private final int oldestSpace;

    /** The objects of retained blocks that this worker has marked, and has still to scavenge. */
    private final Worklist retained;

    Scavenger(ParallelContext context, Workspace workspace, Worklist retained) {
        this.retained = retained;
        this.context = context;
        this.workspace = workspace;
        memory = context.memory();
        blocks = context.blocks();
        claim = context.claim();
        oldestSpace = context.tuning().spaces() - 1;
    }

    private static long place(@Address int address, int space) {
        return (long) space << Integer.SIZE | address;
    }

    private static @Address int addressOf(long place) {
        // The cast unpacks what place has packed.
        return Addresses.of(place);
    }

    private static int spaceOf(long place) {
        return (int) (place >> Integer.SIZE);
    }

    void scavengeSlot(Words slots, int slot) {
        @Address int pointer = slots.getPointer(slot);
        if (pointer != Addresses.NULL) {
            slots.set(slot, addressOf(evacuate(pointer, 0)));
        }
    }

    /** Scavenges an object of a generation that is not being collected. */
    void scavengeRemembered(@Address int object) {
        int space = BlockDescriptors.space(blocks.state(blocks.blockOf(object)));
        long header = memory.get(object);
        if (Header.isIndirection(header)) {
            long value = evacuate(Header.target(header), eagerSpace(space));
            memory.set(object, Header.indirection(addressOf(value), Header.extent(header)));
            if (spaceOf(value) < firstOfGeneration(space)) {
                remember(object, space);
            }
        } else {
            memory.set(object, header & ~RememberedFlag.BIT);
            scavengeObject(object, space);
        }
    }

    /** Scavenges the objects that this worker has marked in retained blocks, and says whether there were any. */
    boolean scavengeRetained() {
        boolean any = retained.size() > 0;
        while (retained.size() > 0) {
            @Address int object = retained.removeLast();
            scavengeObject(object, PinnedBlocks.nextSpace(context, blocks.state(blocks.blockOf(object))));
        }
        return any;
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

        boolean duplicates = workspace.duplicates();
        boolean locks = context.tuning().claim() == Forwarding.Strategy.LOCK;
        @Address int free = workspace.free(space);
        @Address int limit = workspace.limit(space);
        @Address int object = start;
        @Address int field = start;
        @Address int next = start;
        // The from-space block that the last child was in. The next is usually there too.
        @Address int low = Addresses.NULL;
        @Address int high = Addresses.NULL;
        while (true) {
            if (field < next) {
                @Address int child = heap.getPointer(field);
                if (child != Addresses.NULL) {
                    if (child < low || child >= high) {
                        int block = blocks.blockOf(child);
                        long state = blocks.state(block);
                        if (!BlockDescriptors.isCondemnedSmall(state) || destination(state, 0) != space) {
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
                    boolean copied = (duplicates && Forwarding.mayDuplicate(header))
                            ? Forwarding.tryEvacuate(heap, Forwarding.Strategy.NONE, child, header, free)
                            : (Header.isObject(header)
                                    && Forwarding.tryEvacuate(
                                            heap,
                                            locks ? Forwarding.Strategy.LOCK : Forwarding.Strategy.CAS,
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
        workspace.commit(space, free);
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
        memory.setPointer(field, addressOf(child));
        // The parent is mutable, or another pointer reached the child first and promotion has failed.
        if (spaceOf(child) < space && spaceOf(child) < firstOfGeneration(space)) {
            remember(object, space);
        }
    }

    private int destination(long state, int floor) {
        return Math.max(floor, Math.min(oldestSpace, BlockDescriptors.space(state) + 1));
    }

    private Forwarding.Strategy strategy(long header) {
        return workspace.duplicates() && Forwarding.mayDuplicate(header)
                ? Forwarding.Strategy.NONE
                : context.tuning().claim();
    }

    private int firstOfGeneration(int space) {
        return context.tuning().firstSpaceOf(context.tuning().generationOf(space));
    }

    /** The least space for the children of an object that cannot be stored to (section 4.1; AGE-FOLLOWS-POLICY). */
    private int eagerSpace(int space) {
        return context.tuning().eager() ? space : 0;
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
        context.machine().announce(Header.is(header, Kind.MUTABLE) ? "remembered.mutable" : "remembered.not-promoted");
        context.remembered().get(context.tuning().generationOf(space)).add(object);
    }

    /** Evacuates an object into its next space, or into space {@code floor} if that is older, and returns its place. */
    private long evacuate(@Address int pointer, int floor) {
        long state = blocks.state(blocks.blockOf(pointer));
        if (!BlockDescriptors.isCondemned(state)) {
            return place(pointer, BlockDescriptors.space(state));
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
        if (BlockDescriptors.isLarge(state)) {
            return evacuateLarge(pointer, header, space);
        }
        if (BlockDescriptors.isRetained(state)) {
            if (PinnedBlocks.mark(memory, pointer, header)) {
                retained.add(pointer);
            }
            return place(pointer, PinnedBlocks.nextSpace(context, state));
        }
        int size = Header.fullSize(header);
        @Address int copy = workspace.reserve(space, size);
        @Address int winner = claim.evacuate(strategy(header), pointer, header, copy);
        if (winner != copy) {
            return placeOf(winner);
        }
        workspace.commit(space, Addresses.plus(copy, size));

        return place(copy, space);
    }

    private long placeOf(@Address int object) {
        return place(object, BlockDescriptors.space(blocks.state(blocks.blockOf(object))));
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
        return BlockDescriptors.isCondemned(blocks.state(blocks.blockOf(pointer)))
                && Header.isIndirection(memory.getOpaque(pointer));
    }

    /** A large object changes space where it lies, and its group is scavenged as one pending block. */
    private long evacuateLarge(@Address int object, long header, int space) {
        int block = blocks.blockOf(object);
        if (!blocks.claimLarge(block, space)) {
            context.machine().announce("claim.large-lost");
            return place(object, blocks.claimedSpace(block));
        }
        memory.setOpaque(object, header & ~Header.FLAGS);
        if (Header.pointers(header) > 0) {
            blocks.own(block);
            blocks.setScan(block, object);
            workspace.export(space, block);
        }
        return place(object, space);
    }
}
