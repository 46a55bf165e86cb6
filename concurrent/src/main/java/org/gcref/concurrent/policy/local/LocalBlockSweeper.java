package org.gcref.concurrent.policy.local;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.qual.Address;

/** Sorts a local heap's blocks after its objects have been traced: free, global or local (section 5.3). */
record LocalBlockSweeper(LocalHeapsContext shared, LocalBlocks held) {
    /** Takes the blocks with nothing live out of use, and returns the first of a list of them. */
    int detachDead() {
        BlockDescriptors blocks = shared.blocks();
        int dead = BlockDescriptors.NONE;
        for (int block = held.detachAll(), next; block != BlockDescriptors.NONE; block = next) {
            next = blocks.link(block);
            int space = BlockDescriptors.space(blocks.state(block));
            if (space == AreaMap.GLOBAL || (space == AreaMap.STICKY && hasGlobalObject(block))) {
                // It is never swept again, and others may be using it (STICKY-STAYS-PUT).
                shared.machine().announce("sticky.global");
                shared.trigger().add((long) blocks.groupSize(block) * blocks.blockWords());
            } else if (space == AreaMap.SURVIVOR) {
                blocks.setState(block, BlockDescriptors.state(AreaMap.AGED, false));
                held.keep(block);
            } else if (space == AreaMap.STICKY && sweepSticky(block)) {
                held.keep(block);
            } else {
                if (held.buffer(AreaMap.STICKY).end() == blocks.start(block + 1)) {
                    held.close(AreaMap.STICKY);
                }
                blocks.setQueueLink(block, BlockDescriptors.isLarge(blocks.state(block)) ? blocks.groupSize(block) : 0);
                blocks.setState(block, BlockDescriptors.UNUSED);
                blocks.setLink(block, dead);
                dead = block;
            }
        }
        return dead;
    }

    private boolean hasGlobalObject(int block) {
        HeapMemory memory = shared.memory();
        for (@Address int at = shared.blocks().start(block);
                at < shared.blocks().top(block); ) {
            long header = memory.get(at);
            if (AreaMap.hasGlobalBit(header)) {
                return true;
            }
            at = Addresses.plus(at, Header.extent(header));
        }
        return false;
    }

    /** Makes each run of dead objects one filler, which the next sweep crosses in a step. Says whether any is live. */
    private boolean sweepSticky(int block) {
        HeapMemory memory = shared.memory();
        boolean small = !BlockDescriptors.isLarge(shared.blocks().state(block));
        boolean live = false;
        @Address int run = shared.blocks().start(block);
        for (@Address int at = run; at < shared.blocks().top(block); ) {
            long header = memory.get(at);
            at = Addresses.plus(at, Header.extent(header));
            if (Header.isObject(header) && (header & AreaMap.MARKED) != 0) {
                live = true;
                run = at;
            } else if (small) {
                memory.set(run, Header.filler(at - run));
            }
        }
        shared.machine().announce(live ? "sticky.local" : "sticky.free");
        return live;
    }

    /** Frees a list of dead blocks. The queue link of each is the size of its group, or 0 if it held small objects. */
    void free(int first) {
        BlockDescriptors blocks = shared.blocks();
        for (int block = first, next; block != BlockDescriptors.NONE; block = next) {
            next = blocks.link(block);
            int group = blocks.queueLink(block);
            shared.memory().discard(blocks.start(block), blocks.start(block + Math.max(1, group)));
            if (group > 0) {
                shared.space().free(block, group, true);
            } else {
                held.pushSpare(block);
            }
        }
    }
}
