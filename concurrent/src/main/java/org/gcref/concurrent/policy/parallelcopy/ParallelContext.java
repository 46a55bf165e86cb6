package org.gcref.concurrent.policy.parallelcopy;

import org.gcref.concurrent.alloc.BlockAllocator;
import org.gcref.concurrent.barrier.RememberedSet;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.concurrent.policy.block.PendingBlockSet;
import org.gcref.concurrent.policy.block.SpaceBlockLists;
import org.gcref.concurrent.scheduler.TerminationDetector;
import org.gcref.concurrent.util.ImmutableList;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.qual.Address;

/**
 * The parts of one heap, which its mutators and workers share.
 *
 * @param privatePending each worker's own pending sets, if some collections do without load balancing
 */
public record ParallelContext(
        Machine machine,
        ParallelSettings tuning,
        CopyReserve reserve,
        HeapMemory memory,
        BlockDescriptors blocks,
        BlockAllocator allocator,
        SpaceBlockLists spaces,
        PartlyFreeBlocks openBlocks,
        PinnedSpace pinned,
        ImmutableList<RememberedSet> remembered,
        ImmutableList<PendingBlockSet> pending,
        ImmutableList<ImmutableList<PendingBlockSet>> privatePending,
        Forwarding claim,
        TerminationDetector termination,
        ParallelStatistics statistics) {
    public static ParallelContext create(Machine machine, int words, ParallelSettings tuning) {
        CopyReserve reserve = CopyReserve.of(tuning, words);
        HeapMemory memory = new HeapMemory(machine, words);
        BlockDescriptors blocks = new BlockDescriptors(machine, reserve.blocks(), reserve.blockWords());
        ParallelContext context = new ParallelContext(
                machine,
                tuning,
                reserve,
                memory,
                blocks,
                new BlockAllocator(machine, reserve.blocks()),
                new SpaceBlockLists(machine, blocks, tuning.spaces()),
                new PartlyFreeBlocks(machine, blocks, tuning),
                new PinnedSpace(machine, memory, blocks, tuning.spaces() - 1),
                ImmutableList.of(
                        tuning.generations(), generation -> new RememberedSet(machine, "remembered" + generation)),
                pendingSets(machine, blocks, tuning, "pending"),
                ImmutableList.of(
                        tuning.balancesYoung() ? 0 : tuning.workers(),
                        worker -> pendingSets(machine, blocks, tuning, "worker" + worker + ".pending")),
                new Forwarding(machine, memory),
                new TerminationDetector(machine, tuning.workers()),
                new ParallelStatistics(machine, tuning.workers()));
        ParallelMonitors.register(context);
        return context;
    }

    private static ImmutableList<PendingBlockSet> pendingSets(
            Machine machine, BlockDescriptors blocks, ParallelSettings tuning, String name) {
        return ImmutableList.of(
                tuning.spaces(), space -> new PendingBlockSet(machine, blocks, name + space, tuning.traversal()));
    }

    /** The words of small objects that could still be added. */
    public long room() {
        return reserve.smallWordsBeside(spaces.largeBlocks()) - spaces.smallWords();
    }

    /** The blocks that an allocation takes: one for a small object. */
    public int blocksFor(int words) {
        return reserve.isLarge(words) ? blocks.blocksFor(words) : 1;
    }

    /** Whether the heap could still be collected after this allocation (ROOM-TO-COPY). */
    public boolean withinReserve(int words) {
        return reserve.isLarge(words)
                ? spaces.smallWords() <= reserve.smallWordsBeside(spaces.largeBlocks() + blocksFor(words))
                : blocks.blockWords() <= room();
    }

    /** Whether enough free blocks lie together. The world must be stopped. */
    public boolean hasRun(int words) {
        return allocator.hasRun(blocksFor(words));
    }

    /** Where the survivors of a block in this state go by age alone. */
    int nextSpace(long state) {
        return Math.min(tuning.spaces() - 1, BlockDescriptors.space(state) + 1);
    }

    boolean isOldest(@Address int object) {
        return BlockDescriptors.space(blocks.state(blocks.blockOf(object))) == tuning.spaces() - 1;
    }
}
