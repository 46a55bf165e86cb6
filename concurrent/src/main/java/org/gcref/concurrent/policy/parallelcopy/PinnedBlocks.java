package org.gcref.concurrent.policy.parallelcopy;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.qual.Address;

/**
 * Collects the blocks of small objects that have a pin in them (PINS-HOLD), and those of the {@link PinnedSpace}. Such
 * a block is <em>retained</em>: its live objects are marked where they lie, the others become fillers, and the whole
 * block moves to the next space.
 *
 * <p>One with a pin counts as full, however little is left in it. So the reserve has room for its objects when the pins
 * have gone (ROOM-TO-COPY).
 */
public final class PinnedBlocks {
    private static final long MARK = Forwarding.SINGLE << 1;

    private PinnedBlocks() {}

    /** For a running mutator: counts an object's block as one that may be retained. Null if the reserve has no room. */
    public static @Address int hold(ParallelContext context, @Address int object) {
        BlockDescriptors blocks = context.blocks();
        int block = blocks.blockOf(object);
        long state = blocks.state(block);
        context.spaces().lock().lock();
        boolean costs = !blocks.isPinned(block) && !BlockDescriptors.isLarge(state);
        boolean fits = !costs || context.withinReserve(1);
        if (fits) {
            context.spaces().addSmall(BlockDescriptors.space(state), costs ? blocks.blockWords() : 0);
            blocks.hold(block);
        }
        context.spaces().lock().unlock();
        return fits ? object : Addresses.NULL;
    }

    static boolean isMarked(long header) {
        return Header.isObject(header) && (header & MARK) != 0;
    }

    /** Says true to the one worker that must scavenge an object of a retained block. */
    static boolean mark(HeapMemory memory, @Address int object, long header) {
        // A CAS: two workers that scavenged one object would race on its fields.
        return !isMarked(header) && memory.compareAndSet(object, header, Header.shape(header) | MARK);
    }

    /**
     * Frees the unmarked objects and the updated thunks of a retained block, and links it to its next space. Says false,
     * and leaves the block to be freed, if nothing in it is live.
     */
    static boolean sweep(ParallelContext context, int block) {
        BlockDescriptors blocks = context.blocks();
        HeapMemory memory = context.memory();
        boolean shared = blocks.isSharedByPinned(block);
        @Address int hole = blocks.start(block);
        for (@Address int at = hole; at < blocks.top(block); ) {
            long header = memory.get(at);
            @Address int end = Addresses.plus(at, Header.extent(header));
            if (isMarked(header)) {
                memory.set(at, header & ~MARK);
                freeWords(context, shared, hole, at);
                hole = end;
            }
            at = end;
        }
        if (hole == blocks.start(block)) {
            return false;
        }
        freeWords(context, shared, hole, blocks.top(block));
        context.machine().announce(shared ? "pinned.swept" : "parallel.block-retained");
        int space = context.nextSpace(blocks.state(block));
        blocks.setState(block, BlockDescriptors.state(space, false));
        if (shared) {
            context.spaces().addLarge(space, block);
        } else {
            context.spaces().link(space, block, block);
            context.spaces().addSmall(space, blocks.blockWords());
        }
        return true;
    }

    private static void freeWords(ParallelContext context, boolean reusable, @Address int start, @Address int end) {
        if (start < end) {
            context.memory().discard(start, end);
            if (reusable) {
                context.pinned().addHole(start, end);
            } else {
                context.memory().set(start, Header.filler(end - start));
            }
        }
    }
}
