package org.gcref.concurrent.policy.parallelcopy;

import org.gcref.concurrent.barrier.RememberedFlag;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.LookAhead;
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
    private final ScanLoop loop;
    private final Prefetcher prefetcher;

    /** The objects of retained blocks that this worker has marked, and has still to scavenge. */
    private final Worklist retained;

    Scavenger(ParallelContext context, Workspace workspace, ScanLoop loop, Prefetcher prefetcher, Worklist retained) {
        this.loop = loop;
        this.prefetcher = prefetcher;
        this.retained = retained;
        this.context = context;
        this.workspace = workspace;
        memory = context.memory();
        blocks = context.blocks();
        claim = context.claim();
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
            scavengeObject(object, context.nextSpace(blocks.state(blocks.blockOf(object))));
        }
        return any;
    }

    /** Scavenges the objects that begin from {@code start} and before {@code stop}, and returns where they end. */
    @Address
    int scavenge(@Address int start, @Address int stop, int space) {
        @Address int scan = start;
        while (scan < stop) {
            @Address int until = Addresses.plus(scan, Math.min(LookAhead.STRETCH, stop - scan));
            prefetcher.before(scan, until, space);
            loop.startAt(scan, until, space);
            for (@Address int field = loop.scanToUncommon(); field != Addresses.NULL; field = loop.scanToUncommon()) {
                scavengeField(loop.object(), field, space, floor(memory.get(loop.object()), space));
            }
            scan = loop.objectEnd();
        }
        return scan;
    }

    private void scavengeObject(@Address int object, int space) {
        long header = memory.get(object);
        int floor = floor(header, space);
        for (int index = 0; index < Header.pointers(header); index++) {
            @Address int field = Header.fieldAddress(object, header, index);
            if (memory.getPointer(field) != Addresses.NULL) {
                scavengeField(object, field, space, floor);
            }
        }
    }

    private int floor(long parentHeader, int space) {
        return Header.is(parentHeader, Kind.MUTABLE) ? 0 : eagerSpace(space);
    }

    private void scavengeField(@Address int object, @Address int field, int space, int floor) {
        long child = evacuate(memory.getPointer(field), floor);
        memory.setPointer(field, addressOf(child));
        // The parent is mutable, or another pointer reached the child first and promotion has failed.
        if (spaceOf(child) < space && spaceOf(child) < firstOfGeneration(space)) {
            remember(object, space);
        }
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
        int space = Math.max(floor, context.nextSpace(state));
        if (!Header.isObject(header)) {
            return Header.isIndirection(header)
                    ? evacuateValue(pointer, floor)
                    : placeOf(claim.awaitForwarding(pointer));
        }
        if (BlockDescriptors.isLarge(state)) {
            return evacuateLarge(pointer, header, space);
        }
        if (BlockDescriptors.isRetained(state)) {
            // The objects of a block go together, so none is promoted eagerly.
            if (PinnedBlocks.mark(memory, pointer, header)) {
                retained.add(pointer);
            }
            return place(pointer, context.nextSpace(state));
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
