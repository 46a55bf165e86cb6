package org.gcref.concurrent.policy.local;

import org.gcref.concurrent.alloc.AllocationBuffer;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.concurrent.util.ImmutableList;
import org.gcref.spec.Addresses;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * One processor's blocks: those with its local objects, the block that it is filling in each space, and spare ones.
 * Nursery blocks become spares and are used again, so that they stay in the processor's cache and need no lock.
 */
public final class LocalBlocks {
    private static final int IN_USE = 0;
    private static final int SPARE = 1;
    private static final int SPARES = 2;
    private static final int HELD_WORDS = 3;
    private static final int HAS_STICKY = 4;

    private final LocalHeapsContext shared;
    private final BlockDescriptors blocks;
    private final long processor;

    /** The heads of the two lists, the length of the second, the words of the first, and {@link #hasSticky}. */
    private final Words lists;

    private final ImmutableList<AllocationBuffer> open;

    public LocalBlocks(LocalHeapsContext shared, long processor) {
        this.shared = shared;
        this.processor = processor;
        blocks = shared.blocks();
        lists = shared.machine().words("local.blocks", 5);
        lists.fill(IN_USE, 2, BlockDescriptors.NONE);
        open = ImmutableList.of(AreaMap.STICKY + 1, space -> new AllocationBuffer(shared.machine()));
    }

    public AllocationBuffer buffer(int space) {
        return open.get(space);
    }

    /** Finds room in a space, in a new block if need be; null if there is none. */
    public @Address int allocate(int space, int words) {
        if (shared.space().isLarge(words)) {
            return allocateLarge(words);
        }
        @Address int object = buffer(space).take(words);
        if (object != Addresses.NULL || !ensureSpares(1)) {
            return object;
        }
        close(space);
        int block = popSpare();
        register(block, space, false, 0);
        buffer(space).assign(blocks.start(block), blocks.start(block + 1));
        return buffer(space).take(words);
    }

    private @Address int allocateLarge(int words) {
        int block = shared.space().take(words);
        if (block == BlockDescriptors.NONE) {
            return Addresses.NULL;
        }
        register(block, AreaMap.STICKY, true, words);
        return blocks.start(block);
    }

    /** Finds room for a pinned object of up to a block, which is born global; null if there is none. */
    public @Address int allocatePinned(int words) {
        @Address int object = shared.space().pinned().take(words);
        int block = object == Addresses.NULL ? shared.space().take(blocks.blockWords()) : BlockDescriptors.NONE;
        if (block == BlockDescriptors.NONE) {
            return object;
        }
        shared.trigger().add(blocks.blockWords());
        return shared.space().pinned().open(block, words);
    }

    private void register(int block, int space, boolean large, int words) {
        blocks.setState(block, BlockDescriptors.state(space, large));
        blocks.setTop(block, Addresses.plus(blocks.start(block), words));
        if (space == AreaMap.GLOBAL) {
            shared.trigger().add(blocks.blockWords());
        } else {
            shared.areas().setOwner(block, processor);
            keep(block);
        }
        if (space == AreaMap.STICKY) {
            lists.set(HAS_STICKY, 1);
        }
    }

    /** Lists a block as in use. */
    void keep(int block) {
        blocks.setLink(block, (int) lists.get(IN_USE));
        lists.set(IN_USE, block);
        lists.set(HELD_WORDS, lists.get(HELD_WORDS) + (long) blocks.groupSize(block) * blocks.blockWords());
    }

    /** Empties the list of blocks in use, and returns its first. */
    int detachAll() {
        int first = (int) lists.get(IN_USE);
        lists.set(IN_USE, BlockDescriptors.NONE);
        lists.set(HELD_WORDS, 0);
        return first;
    }

    /**
     * Whether a sticky block has been opened since the last global collection. One that has left the list for holding a
     * global object may hold local ones too.
     */
    boolean hasSticky() {
        return lists.get(HAS_STICKY) != 0;
    }

    public long heldWords() {
        return lists.get(HELD_WORDS);
    }

    public long spareWords() {
        return lists.get(SPARES) * blocks.blockWords();
    }

    /** Makes sure that this many blocks can be opened. */
    boolean ensureSpares(int count) {
        while (lists.get(SPARES) < count) {
            int block = shared.space().take(1);
            if (block == BlockDescriptors.NONE) {
                return false;
            }
            pushSpare(block);
        }
        return true;
    }

    void pushSpare(int block) {
        blocks.setLink(block, (int) lists.get(SPARE));
        lists.set(SPARE, block);
        lists.set(SPARES, lists.get(SPARES) + 1);
    }

    private int popSpare() {
        int block = (int) lists.get(SPARE);
        lists.set(SPARE, blocks.link(block));
        lists.set(SPARES, lists.get(SPARES) - 1);
        return block;
    }

    /** Gives back the spare blocks beyond this many words. */
    public void trimSpares(long words) {
        while (spareWords() > words) {
            shared.space().free(popSpare(), 1, false);
        }
    }

    /** Brings the descriptors of the open blocks up to date. */
    public void flush() {
        for (int space = 0; space < open.size(); space++) {
            flush(buffer(space));
        }
    }

    private void flush(AllocationBuffer buffer) {
        if (buffer.end() != Addresses.NULL) {
            blocks.setTop(blocks.blockOf(buffer.end()) - 1, buffer.next());
        }
    }

    /** Stops filling a space's open block. */
    void close(int space) {
        flush(buffer(space));
        buffer(space).assign(Addresses.NULL, Addresses.NULL);
    }

    /** Leaves every block to the next global collection, and returns the words in the local ones. */
    public long abandon() {
        for (int space = 0; space < open.size(); space++) {
            close(space);
        }
        trimSpares(0);
        lists.set(HAS_STICKY, 0);
        long held = heldWords();
        detachAll();
        return held;
    }
}
