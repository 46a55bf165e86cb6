package org.gcref.concurrent.policy.block;

import org.gcref.concurrent.util.SpinLock;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/** For each space, the list of its blocks and how much they hold. Threads that may overlap must hold {@link #lock}. */
public final class SpaceBlockLists {
    private final BlockDescriptors blocks;
    private final SpinLock lock;
    private final Words heads;
    private final Words smallWords;
    private final Words largeBlocks;

    public SpaceBlockLists(Machine machine, BlockDescriptors blocks, int count) {
        this.blocks = blocks;
        lock = new SpinLock(machine, "spaces.lock");
        heads = machine.words("space.blocks", count);
        heads.fill(0, count, BlockDescriptors.NONE);
        smallWords = machine.words("space.small", count);
        largeBlocks = machine.words("space.large", count);
    }

    public SpinLock lock() {
        return lock;
    }

    /** Adds a chain of blocks, linked from {@code first} to {@code last}. */
    public void link(int space, int first, int last) {
        blocks.setLink(last, first(space));
        heads.set(space, first);
    }

    public void addSmall(int space, long words) {
        smallWords.set(space, smallWords.get(space) + words);
    }

    public void addLarge(int space, int block) {
        link(space, block, block);
        countLarge(space, blocks.groupSize(block));
    }

    public void countLarge(int space, int count) {
        largeBlocks.set(space, largeBlocks.get(space) + count);
    }

    int first(int space) {
        return (int) heads.get(space);
    }

    public int peekFirst(int space) {
        return (int) heads.peek(space);
    }

    /** Forgets a space's list but not its size, so that its blocks can be linked again under new numbers. */
    public void unlink(int space) {
        heads.set(space, BlockDescriptors.NONE);
    }

    /** Empties a space, and returns the first block of the list that it had. */
    public int detach(int space) {
        int first = first(space);
        unlink(space);
        smallWords.set(space, 0);
        largeBlocks.set(space, 0);
        return first;
    }

    /** The words that the spaces from {@code first} up to {@code end} hold, large objects counting in whole blocks. */
    public long words(int first, int end) {
        return sum(smallWords, first, end) + sum(largeBlocks, first, end) * blocks.blockWords();
    }

    public long smallWords() {
        return sum(smallWords, 0, smallWords.length());
    }

    public long largeBlocks() {
        return sum(largeBlocks, 0, largeBlocks.length());
    }

    private static long sum(Words words, int first, int end) {
        long sum = 0;
        for (int space = first; space < end; space++) {
            sum += words.get(space);
        }
        return sum;
    }
}
