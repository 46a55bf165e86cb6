package org.gcref.concurrent.collectors.parallel;

import java.util.function.IntConsumer;
import org.gcref.concurrent.alloc.BlockAllocator;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.concurrent.policy.parallelcopy.ParallelContext;
import org.gcref.concurrent.policy.parallelcopy.ParallelSettings;
import org.gcref.spec.Addresses;
import org.gcref.spec.machine.Words;

/** Where new objects go, when a collection is due, and which generations it covers. */
final class GenerationTrigger {
    private final ParallelContext context;
    private final ParallelSettings tuning;
    private final BlockDescriptors blocks;

    /**
     * Entry 0: the words that may still be allocated before a collection. Others: the size at which a generation is
     * due.
     */
    private final Words limits;

    private GenerationTrigger(ParallelContext context) {
        this.context = context;
        tuning = context.tuning();
        blocks = context.blocks();
        limits = context.machine().words("limits", tuning.generations());
    }

    static GenerationTrigger create(ParallelContext context) {
        GenerationTrigger policy = new GenerationTrigger(context);
        policy.collected(context.tuning().generations() - 1);
        return policy;
    }

    /**
     * Takes a nursery block for a small object, or a group for a large one, and returns its number. Gives
     * {@link BlockDescriptors#NONE} if a collection is due first, or, when one has {@code justCollected}, if there is no room.
     *
     * @param taken the words that the calling mutator has taken since the last collection
     */
    int take(int words, boolean justCollected, long taken) {
        return take(words, justCollected, taken, block -> register(block, words));
    }

    /** The same for a block of the pinned space, which the caller opens. */
    int takePinned(boolean justCollected, long taken) {
        int oldest = tuning.firstSpaceOf(tuning.generations() - 1);
        return take(blocks.blockWords(), justCollected, taken, block -> {
            context.spaces().link(oldest, block, block);
            context.spaces().countLarge(oldest, 1);
        });
    }

    private int take(int words, boolean justCollected, long taken, IntConsumer register) {
        int count = context.blocksFor(words);
        long taking = (long) count * blocks.blockWords();
        context.spaces().lock().lock();
        boolean due = taking > limits.get(0) || (tuning.nurseryEach() && taken + taking > tuning.nurseryWords());
        BlockAllocator.Run run = (justCollected || !due) && context.withinReserve(words)
                ? context.allocator().allocate(count, count)
                : BlockAllocator.Run.EMPTY;
        if (run.size() > 0) {
            limits.set(0, limits.get(0) - taking);
            register.accept(run.first());
        }
        context.spaces().lock().unlock();
        return run.size() > 0 ? run.first() : BlockDescriptors.NONE;
    }

    private void register(int block, int words) {
        boolean large = context.reserve().isLarge(words);
        blocks.setState(block, BlockDescriptors.state(0, large));
        blocks.setTop(block, Addresses.plus(blocks.start(block), large ? words : 0));
        if (large) {
            context.spaces().addLarge(0, block);
        } else {
            // All of it counts, since the mutator fills it without coming back here.
            context.spaces().link(0, block, block);
            context.spaces().addSmall(0, blocks.blockWords());
        }
    }

    /** The oldest generation that has outgrown its limit. */
    int oldestDue() {
        int generation = tuning.generations() - 1;
        while (generation > 0 && size(generation) <= limits.get(generation)) {
            generation--;
        }
        return generation;
    }

    /** The nursery and the oldest generation may each grow by half of the room, and those between by less. */
    void collected(int oldest) {
        long room = Math.max(0, context.room());
        limits.set(0, tuning.nurseryEach() ? room / 2 : Math.min(tuning.nurseryWords(), room / 2));
        for (int generation = 1; generation <= oldest; generation++) {
            limits.set(generation, size(generation) + (room >> (tuning.generations() - generation)));
        }
    }

    private long size(int generation) {
        return context.spaces().words(tuning.firstSpaceOf(generation), tuning.firstSpaceOf(generation + 1));
    }
}
