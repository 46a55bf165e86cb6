package org.gcref.concurrent.parallel;

import java.util.List;
import java.util.Map;
import org.gcref.concurrent.blocks.BlockAllocator;
import org.gcref.concurrent.blocks.Blocks;
import org.gcref.concurrent.runtime.HeapMemory;
import org.gcref.concurrent.runtime.StoppedRoots;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Option;
import org.gcref.spec.Region;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/**
 * The blocks and the workers, for another collector to use as its global heap. That collector takes blocks for its own
 * purposes between collections; a collection then treats them all alike, and leaves every survivor in space 0.
 */
public final class ParallelSpace {
    private final Parts parts;
    private final Blocks blocks;
    private final Spaces spaces;
    private final Cycle cycle;

    public ParallelSpace(Machine machine, int words, Settings settings) {
        parts = Parts.create(machine, words, Tuning.oneSpace(settings));
        blocks = parts.blocks();
        spaces = parts.spaces();
        cycle = new Cycle(parts);
    }

    public static List<Option> options() {
        return Tuning.oneSpaceOptions();
    }

    public static Guarantees guarantees(Settings settings) {
        return Reserve.guarantees(Tuning.oneSpace(settings));
    }

    public HeapMemory memory() {
        return parts.memory();
    }

    public Blocks blocks() {
        return blocks;
    }

    public boolean isLarge(int words) {
        return parts.reserve().isLarge(words);
    }

    /** The size to ask for, so that an object gets blocks of its own. */
    public int asLarge(int words) {
        return parts.reserve().asLarge(words);
    }

    /**
     * Takes one block for small objects, or a group for a large object of this size. Gives {@link Blocks#NONE} if there
     * is none, or if the heap could then not be collected (ROOM-TO-COPY). The caller sets its state and its top.
     */
    public int take(int words) {
        int count = parts.blocksFor(words);
        spaces.lock().lock();
        BlockAllocator.Run run =
                parts.withinReserve(words) ? parts.allocator().allocate(count, count) : BlockAllocator.Run.EMPTY;
        count(isLarge(words), run.size());
        spaces.lock().unlock();
        return run.size() > 0 ? run.first() : Blocks.NONE;
    }

    /** Gives back blocks that were taken since the last collection, and whose state is unused. */
    public void free(int first, int count, boolean large) {
        spaces.lock().lock();
        parts.allocator().free(new BlockAllocator.Run(first, first + count));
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
        long room = parts.room();
        spaces.lock().unlock();
        return room;
    }

    /** Collects every block in use, and returns the words that survive. The world must be stopped. */
    public long collect(StoppedRoots roots, int request) {
        spaces.unlink(0);
        for (int block = 0; block < blocks.count(); block++) {
            long state = blocks.state(block);
            if (state != Blocks.UNUSED) {
                blocks.setState(block, Blocks.state(0, Blocks.isLarge(state)));
                spaces.link(0, block, block);
            }
        }
        cycle.collect(0, roots);
        Defragmenter.runIfNeeded(parts, request, () -> roots);
        return spaces.words(0, 1);
    }

    public Map<String, Number> statistics(List<Region> regions) {
        return parts.statistics().report(parts, regions);
    }

    public void close() {
        cycle.close();
    }
}
