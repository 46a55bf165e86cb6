package org.gcref.concurrent.policy.parallelcopy;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gcref.concurrent.barrier.RememberedSet;
import org.gcref.concurrent.memory.AddressPredicate;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.concurrent.runtime.roots.RootSet;
import org.gcref.concurrent.runtime.weak.RetainedReferences;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * The last resort before refusing a large object that there are enough free blocks for, but not together: slides all
 * blocks in use down, as far as the bottom of the heap or a pinned object. Nothing else moves a large object, and
 * without this a few scattered ones could cause out-of-memory in a nearly empty heap (SHARE-HONOURED). It runs on one
 * thread, straight after a full collection.
 */
public final class BlockDefragmenter {
    private final ParallelContext context;
    private final BlockDescriptors blocks;
    private final HeapMemory memory;

    private BlockDefragmenter(ParallelContext context) {
        this.context = context;
        blocks = context.blocks();
        memory = context.memory();
    }

    /** Makes room for an allocation of this many words, if there is one and that is what it lacks. */
    public static void runIfNeeded(ParallelContext context, int request, Supplier<RootSet> roots) {
        if (request > 0 && context.withinReserve(request) && !context.hasRun(request)) {
            new BlockDefragmenter(context).run(roots.get());
        }
    }

    private void run(RootSet roots) {
        context.machine().announce("parallel.defragmented");
        int[] inUse = IntStream.range(0, blocks.count())
                .filter(block -> blocks.state(block) != BlockDescriptors.UNUSED)
                .toArray();
        // Between collections the scan field is idle. Here it holds where the block is going.
        int taken = 0;
        for (int block : inUse) {
            taken = blocks.isPinned(block) ? block : taken;
            blocks.setScan(block, blocks.start(taken));
            taken += blocks.groupSize(block);
        }
        // Nothing dies here, but the weak pointers and the finalisers must follow their objects.
        RetainedReferences retained = roots.process(Scope.FULL, AddressPredicate.ALWAYS);
        updateRoots(retained.after(roots.all()));
        for (int block : inUse) {
            updateFields(block);
        }
        int spaces = context.tuning().spaces();
        context.openBlocks().renumber(spaces, block -> blocks.blockOf(blocks.scan(block)));
        IntStream.range(0, spaces).forEach(context.spaces()::unlink);
        context.allocator().resetWhileAlone(taken);
        int end = 0;
        for (int block : inUse) {
            int destination = blocks.blockOf(blocks.scan(block));
            if (destination > end) {
                context.machine().announce("parallel.pinned-gap");
                context.allocator().freeWhileAlone(end, destination - end);
                memory.discard(blocks.start(end), blocks.start(destination));
            }
            end = destination + blocks.groupSize(block);
            move(block);
        }
        memory.discard(blocks.start(taken), memory.end());
        retained.commit(context::isOldest);
        context.machine().announce(ParallelMonitors.AT_REST);
    }

    private @Address int moved(@Address int address) {
        if (address == Addresses.NULL) {
            return address;
        }
        int block = blocks.blockOf(address);
        return Addresses.plus(blocks.scan(block), address - blocks.start(block));
    }

    private void updateRoots(List<Words> roots) {
        for (Words slots : roots) {
            for (int slot = 0; slot < slots.length(); slot++) {
                slots.set(slot, moved(slots.getPointer(slot)));
            }
        }
        for (RememberedSet remembered : context.remembered().list()) {
            for (@Address int object : remembered.drain()) {
                remembered.add(moved(object));
            }
        }
    }

    private void updateFields(int block) {
        for (@Address int at = blocks.start(block); at < blocks.top(block); ) {
            long header = memory.get(at);
            // A block that has had a pin in it may have fillers.
            for (int field = 0; Header.isObject(header) && field < Header.pointers(header); field++) {
                @Address int address = Header.fieldAddress(at, header, field);
                memory.setPointer(address, moved(memory.getPointer(address)));
            }
            at = Addresses.plus(at, Header.extent(header));
        }
    }

    private void move(int block) {
        long state = blocks.state(block);
        @Address int start = blocks.scan(block);
        int words = blocks.top(block) - blocks.start(block);
        int destination = blocks.blockOf(start);
        if (destination != block) {
            blocks.setState(block, BlockDescriptors.UNUSED);
            memory.copy(blocks.start(block), start, words);
        }
        blocks.setState(destination, state);
        blocks.setTop(destination, Addresses.plus(start, words));
        context.spaces().link(BlockDescriptors.space(state), destination, destination);
    }
}
