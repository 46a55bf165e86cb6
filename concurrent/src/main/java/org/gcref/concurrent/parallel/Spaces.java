package org.gcref.concurrent.parallel;

import org.gcref.concurrent.blocks.Blocks;
import org.gcref.concurrent.runtime.Lock;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/** For each space, the list of its blocks and how much they hold. Threads that may overlap must hold {@link #lock}. */
final class Spaces {
    private final Blocks blocks;
    private final Lock lock;
    private final Words heads;
    private final Words smallWords;
    private final Words largeBlocks;

    Spaces(Machine machine, Blocks blocks, int count) {
        this.blocks = blocks;
        lock = new Lock(machine, "spaces.lock");
        heads = machine.words("space.blocks", count);
        heads.fill(0, count, Blocks.NONE);
        smallWords = machine.words("space.small", count);
        largeBlocks = machine.words("space.large", count);
    }

    Lock lock() {
        return lock;
    }

    /** Adds a chain of blocks, linked from {@code first} to {@code last}. */
    void link(int space, int first, int last) {
        blocks.setLink(last, first(space));
        heads.set(space, first);
    }

    void addSmall(int space, long words) {
        smallWords.set(space, smallWords.get(space) + words);
    }

    void addLarge(int space, int block) {
        link(space, block, block);
        countLarge(space, blocks.groupSize(block));
    }

    void countLarge(int space, int count) {
        largeBlocks.set(space, largeBlocks.get(space) + count);
    }

    int first(int space) {
        return (int) heads.get(space);
    }

    int peekFirst(int space) {
        return (int) heads.peek(space);
    }

    /** Forgets a space's list but not its size, so that its blocks can be linked again under new numbers. */
    void unlink(int space) {
        heads.set(space, Blocks.NONE);
    }

    /** Empties a space, and returns the first block of the list that it had. */
    int detach(int space) {
        int first = first(space);
        unlink(space);
        smallWords.set(space, 0);
        largeBlocks.set(space, 0);
        return first;
    }

    /** The words that the spaces from {@code first} up to {@code end} hold, large objects counting in whole blocks. */
    long words(int first, int end) {
        return sum(smallWords, first, end) + sum(largeBlocks, first, end) * blocks.blockWords();
    }

    long smallWords() {
        return sum(smallWords, 0, smallWords.length());
    }

    long largeBlocks() {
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
