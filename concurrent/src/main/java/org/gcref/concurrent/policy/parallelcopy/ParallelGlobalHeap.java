package org.gcref.concurrent.policy.parallelcopy;

import java.util.List;
import java.util.Map;
import org.gcref.concurrent.alloc.BlockAllocator;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.concurrent.policy.block.SpaceBlockLists;
import org.gcref.concurrent.runtime.roots.RootSet;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Option;
import org.gcref.spec.Region;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/**
 * The blocks and the workers, for another collector to use as its global heap. That collector takes blocks for its own
 * purposes between collections; a collection then treats them all alike, and leaves every survivor in space 0.
 */
public final class ParallelGlobalHeap {
    private final ParallelContext context;
    private final BlockDescriptors blocks;
    private final SpaceBlockLists spaces;
    private final ParallelCollection cycle;

    public ParallelGlobalHeap(Machine machine, int words, Settings settings) {
        context = ParallelContext.create(machine, words, ParallelSettings.oneSpace(settings));
        blocks = context.blocks();
        spaces = context.spaces();
        cycle = new ParallelCollection(context);
    }

    public static List<Option> options() {
        return ParallelSettings.oneSpaceOptions();
    }

    public static Guarantees guarantees(Settings settings) {
        return CopyReserve.guarantees(ParallelSettings.oneSpace(settings));
    }

    public HeapMemory memory() {
        return context.memory();
    }

    public BlockDescriptors blocks() {
        return blocks;
    }

    public boolean isLarge(int words) {
        return context.reserve().isLarge(words);
    }

    /** A block for this is {@linkplain #take taken} as for a large object that fills it. */
    public PinnedSpace pinned() {
        return context.pinned();
    }

    /**
     * Takes one block for small objects, or a group for a large object of this size. Gives {@link BlockDescriptors#NONE} if there
     * is none, or if the heap could then not be collected (ROOM-TO-COPY). The caller sets its state and its top.
     */
    public int take(int words) {
        int count = context.blocksFor(words);
        spaces.lock().lock();
        BlockAllocator.Run run =
                context.withinReserve(words) ? context.allocator().allocate(count, count) : BlockAllocator.Run.EMPTY;
        count(isLarge(words), run.size());
        spaces.lock().unlock();
        return run.size() > 0 ? run.first() : BlockDescriptors.NONE;
    }

    /** Gives back blocks that were taken since the last collection, and whose state is unused. */
    public void free(int first, int count, boolean large) {
        spaces.lock().lock();
        context.allocator().free(new BlockAllocator.Run(first, first + count));
        count(large, -count);
        spaces.lock().unlock();
    }

    private void count(boolean large, int change) {
        if (large) {
            spaces.countLarge(0, change);
        } else {
            spaces.addSmall(0, (long) change * blocks.blockWords());
        }
    }

    /** The words of small objects that could still be added. */
    public long room() {
        spaces.lock().lock();
        long room = context.room();
        spaces.lock().unlock();
        return room;
    }

    /** Collects every block in use, and returns the words that survive. The world must be stopped. */
    public long collect(RootSet roots, int request) {
        spaces.unlink(0);
        for (int block = 0; block < blocks.count(); block++) {
            long state = blocks.state(block);
            if (state != BlockDescriptors.UNUSED) {
                blocks.setState(block, BlockDescriptors.state(0, BlockDescriptors.isLarge(state)));
                spaces.link(0, block, block);
            }
        }
        cycle.collect(0, roots);
        BlockDefragmenter.runIfNeeded(context, request, () -> roots);
        return spaces.words(0, 1);
    }

    public Map<String, Number> statistics(List<Region> regions) {
        return context.statistics().report(context, regions);
    }

    public void close() {
        cycle.close();
    }
}
