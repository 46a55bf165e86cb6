package org.gcref.concurrent.localheaps;

import org.gcref.concurrent.blocks.Blocks;
import org.gcref.concurrent.runtime.HeapMemory;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.qual.Address;

/** Sorts a local heap's blocks after its objects have been traced: free, global or local (section 5.3). */
record LocalSweep(Shared shared, LocalBlocks held) {
    /** Takes the blocks with nothing live out of use, and returns the first of a list of them. */
    int detachDead() {
        Blocks blocks = shared.blocks();
        int dead = Blocks.NONE;
        for (int block = held.detachAll(), next; block != Blocks.NONE; block = next) {
            next = blocks.link(block);
            int space = Blocks.space(blocks.state(block));
            if (space == Areas.GLOBAL || (space == Areas.STICKY && hasGlobalObject(block))) {
                // It is never swept again, and others may be using it (STICKY-STAYS-PUT).
                shared.machine().announce("sticky.global");
                shared.growth().add((long) blocks.groupSize(block) * blocks.blockWords());
            } else if (space == Areas.SURVIVOR) {
                blocks.setState(block, Blocks.state(Areas.AGED, false));
                held.keep(block);
            } else if (space == Areas.STICKY && sweepSticky(block)) {
                held.keep(block);
            } else {
                if (held.buffer(Areas.STICKY).end() == blocks.start(block + 1)) {
                    held.close(Areas.STICKY);
                }
                blocks.setQueueLink(block, Blocks.isLarge(blocks.state(block)) ? blocks.groupSize(block) : 0);
                blocks.setState(block, Blocks.UNUSED);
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
            if (Areas.hasGlobalBit(header)) {
                return true;
            }
            at = Addresses.plus(at, Header.extent(header));
        }
        return false;
    }

    /** Makes each run of dead objects one filler, which the next sweep crosses in a step. Says whether any is live. */
    private boolean sweepSticky(int block) {
        HeapMemory memory = shared.memory();
        boolean small = !Blocks.isLarge(shared.blocks().state(block));
        boolean live = false;
        @Address int run = shared.blocks().start(block);
        for (@Address int at = run; at < shared.blocks().top(block); ) {
            long header = memory.get(at);
            at = Addresses.plus(at, Header.extent(header));
            if (Header.isObject(header) && (header & Areas.MARKED) != 0) {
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
        Blocks blocks = shared.blocks();
        for (int block = first, next; block != Blocks.NONE; block = next) {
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
