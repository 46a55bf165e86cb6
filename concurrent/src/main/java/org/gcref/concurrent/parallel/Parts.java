package org.gcref.concurrent.parallel;

import org.gcref.concurrent.blocks.BlockAllocator;
import org.gcref.concurrent.blocks.Blocks;
import org.gcref.concurrent.runtime.Fixed;
import org.gcref.concurrent.runtime.HeapMemory;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.qual.Address;

/** The parts of one heap, which its mutators and workers share. */
record Parts(
        Machine machine,
        Tuning tuning,
        Reserve reserve,
        HeapMemory memory,
        Blocks blocks,
        BlockAllocator allocator,
        Spaces spaces,
        OpenBlocks openBlocks,
        Fixed<RememberedObjects> remembered,
        Fixed<PendingBlocks> pending,
        Claim claim,
        Termination termination,
        Statistics statistics) {
    static Parts create(Machine machine, int words, Tuning tuning) {
        Reserve reserve = Reserve.of(tuning, words);
        HeapMemory memory = new HeapMemory(machine, words);
        Blocks blocks = new Blocks(machine, reserve.blocks(), reserve.blockWords());
        Parts parts = new Parts(
                machine,
                tuning,
                reserve,
                memory,
                blocks,
                new BlockAllocator(machine, reserve.blocks()),
                new Spaces(machine, blocks, tuning.spaces()),
                new OpenBlocks(machine, blocks, tuning),
                Fixed.of(tuning.generations(), generation -> new RememberedObjects(machine, "remembered" + generation)),
                Fixed.of(tuning.spaces(), space -> new PendingBlocks(machine, blocks, "pending" + space)),
                new Claim(machine, memory),
                new Termination(machine, tuning.workers()),
                new Statistics(machine, tuning.workers()));
        ParallelChecks.register(parts);
        return parts;
    }

    /** The words of small objects that could still be added. */
    long room() {
        return reserve.smallWordsBeside(spaces.largeBlocks()) - spaces.smallWords();
    }

    /** The blocks that an allocation takes: one for a small object. */
    int blocksFor(int words) {
        return reserve.isLarge(words) ? blocks.blocksFor(words) : 1;
    }

    /** Whether the heap could still be collected after this allocation (ROOM-TO-COPY). */
    boolean withinReserve(int words) {
        return reserve.isLarge(words)
                ? spaces.smallWords() <= reserve.smallWordsBeside(spaces.largeBlocks() + blocksFor(words))
                : blocks.blockWords() <= room();
    }

    /** Whether enough free blocks lie together. The world must be stopped. */
    boolean hasRun(int words) {
        return allocator.hasRun(blocksFor(words));
    }

    boolean isOldest(@Address int object) {
        return Blocks.space(blocks.state(blocks.blockOf(object))) == tuning.spaces() - 1;
    }
}
