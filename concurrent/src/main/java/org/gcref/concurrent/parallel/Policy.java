package org.gcref.concurrent.parallel;

import org.gcref.concurrent.blocks.BlockAllocator;
import org.gcref.concurrent.blocks.Blocks;
import org.gcref.spec.Addresses;
import org.gcref.spec.machine.Words;

/** Where new objects go, when a collection is due, and which generations it covers. */
final class Policy {
    private final Parts parts;
    private final Tuning tuning;
    private final Blocks blocks;

    /**
     * Entry 0: the words that may still be allocated before a collection. Others: the size at which a generation is
     * due.
     */
    private final Words limits;

    private Policy(Parts parts) {
        this.parts = parts;
        tuning = parts.tuning();
        blocks = parts.blocks();
        limits = parts.machine().words("limits", tuning.generations());
    }

    static Policy create(Parts parts) {
        Policy policy = new Policy(parts);
        policy.collected(parts.tuning().generations() - 1);
        return policy;
    }

    /**
     * Takes a nursery block for a small object, or a group for a large one, and returns its number. Gives
     * {@link Blocks#NONE} if a collection is due first, or, when one has {@code justCollected}, if there is no room.
     */
    int take(int words, boolean justCollected) {
        int count = parts.blocksFor(words);
        long taking = (long) count * blocks.blockWords();
        parts.spaces().lock().lock();
        BlockAllocator.Run run = (justCollected || taking <= limits.get(0)) && parts.withinReserve(words)
                ? parts.allocator().allocate(count, count)
                : BlockAllocator.Run.EMPTY;
        if (run.size() > 0) {
            limits.set(0, limits.get(0) - taking);
            enrol(run.first(), words);
        }
        parts.spaces().lock().unlock();
        return run.size() > 0 ? run.first() : Blocks.NONE;
    }

    private void enrol(int block, int words) {
        boolean large = parts.reserve().isLarge(words);
        blocks.setState(block, Blocks.state(0, large));
        blocks.setTop(block, Addresses.plus(blocks.start(block), large ? words : 0));
        if (large) {
            parts.spaces().addLarge(0, block);
        } else {
            // All of it counts, since the mutator fills it without coming back here.
            parts.spaces().link(0, block, block);
            parts.spaces().addSmall(0, blocks.blockWords());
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
        long room = Math.max(0, parts.room());
        limits.set(0, Math.min(tuning.nurseryWords(), room / 2));
        for (int generation = 1; generation <= oldest; generation++) {
            limits.set(generation, size(generation) + (room >> (tuning.generations() - generation)));
        }
    }

    private long size(int generation) {
        return parts.spaces().words(tuning.firstSpaceOf(generation), tuning.firstSpaceOf(generation + 1));
    }
}
