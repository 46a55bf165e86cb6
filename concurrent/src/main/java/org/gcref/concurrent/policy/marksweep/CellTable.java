package org.gcref.concurrent.policy.marksweep;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Pages;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * What each block is cut into, and which of its cells hold objects. A block is a page. The bits stand in for the
 * paper's free lists: sweeping is then a copy of the mark bits, and a conservative scan can tell an object from a free
 * cell.
 */
public final class CellTable {
    /** The class of a block that is free, or in a large object but not its first. */
    static final int UNUSED = -1;

    private final HeapMemory memory;
    private final Pages pages;
    private final SizeClasses classes;

    /** The heap words that one word of {@link #taken} stands for. Blocks never share one, so it needs no atomics. */
    private final int span;

    private final int spanShift;
    private final DirectWords taken;
    private final Words blockClasses;
    private final Words lengths;

    /** For each block, the first of the large object that it was last a later part of. */
    private final Words firstBlocks;

    public CellTable(Machine machine, HeapMemory memory, SizeClasses classes) {
        this.memory = memory;
        this.classes = classes;
        pages = classes.pages();
        span = Math.min(Long.SIZE, pages.words());
        spanShift = Integer.numberOfTrailingZeros(span);
        taken = DirectWords.of(machine.words("cells", pages.wholePages() * (pages.words() / span)));
        blockClasses = machine.words("block.class", pages.wholePages());
        blockClasses.fill(0, blockClasses.length(), UNUSED);
        lengths = machine.words("block.length", pages.wholePages());
        firstBlocks = machine.words("block.first", pages.wholePages());
    }

    SizeClasses classes() {
        return classes;
    }

    int span() {
        return span;
    }

    /** Gives a free block a class, and a large object's first block the number that it takes. */
    void format(int block, int sizeClass, int length) {
        blockClasses.set(block, sizeClass);
        lengths.set(block, length);
        if (length > 1) {
            firstBlocks.fill(block + 1, length - 1, block);
        }
    }

    int classOf(int block) {
        return (int) blockClasses.get(block);
    }

    int length(int block) {
        return (int) lengths.get(block);
    }

    private int wordOf(@Address int cell) {
        return (cell - Addresses.BASE) >>> spanShift;
    }

    private long bitOf(@Address int cell) {
        return 1L << ((cell - Addresses.BASE) & (span - 1));
    }

    /** For the thread that holds the block. */
    public boolean isTaken(@Address int cell) {
        return (taken.get(wordOf(cell)) & bitOf(cell)) != 0;
    }

    /** The first object at or after a cell, or {@code end} if there is none before that. For the thread that holds the block. */
    @Address
    int nextTaken(@Address int cell, @Address int end) {
        for (@Address int at = cell; at < end; ) {
            int offset = (at - Addresses.BASE) & (span - 1);
            long rest = taken.get(wordOf(at)) >>> offset;
            if (rest != 0) {
                return Addresses.plus(at, Long.numberOfTrailingZeros(rest));
            }
            at = Addresses.plus(at, span - offset);
        }
        return end;
    }

    /** Records a new object, once it is whole. */
    public void take(@Address int cell) {
        int word = wordOf(cell);
        // Release: pairs with the acquire in published, so a conservative scan never meets half an object.
        taken.setRelease(word, taken.get(word) | bitOf(cell));
    }

    /** Whether an object or an updated thunk starts at an address. No block may await sweeping. */
    public boolean isObject(@Address int cell) {
        if (cell == Addresses.NULL || cell >= pages.start(pages.wholePages())) {
            return false;
        }

        return (published(wordOf(cell)) & bitOf(cell)) != 0;
    }

    private long published(int word) {
        // Acquire: pairs with the release in take.
        return taken.getAcquire(word);
    }

    /**
     * The object or updated thunk that has a word at an address; null if that is free, slack, or outside the blocks. Unless
     * the world is {@code stopped}, one that begins in an earlier block is missed. No block may await sweeping.
     */
    @Address
    int objectAround(@Address int address, boolean stopped) {
        if (address == Addresses.NULL || address >= pages.start(pages.wholePages())) {
            return Addresses.NULL;
        }
        int block = pages.pageOf(address);
        int word = wordOf(address);
        long below = published(word) & ((bitOf(address) << 1) - 1);
        while (below == 0 && word > wordOf(pages.start(block))) {
            below = published(--word);
        }
        @Address
        int start = below != 0
                ? Addresses.plus(Addresses.BASE, word * span + Long.SIZE - 1 - Long.numberOfLeadingZeros(below))
                : stopped ? pages.start((int) firstBlocks.get(block)) : Addresses.NULL;
        // Opaque: an update keeps the size.
        return isObject(start) && address - start < Header.extent(memory.getOpaque(start)) ? start : Addresses.NULL;
    }

    /** How many objects a block holds. */
    int count(int block) {
        int count = 0;
        for (int word = wordOf(pages.start(block)); word < wordOf(pages.end(block)); word++) {
            count += Long.bitCount(taken.get(word));
        }
        return count;
    }

    /** Frees the unmarked objects of a block, and returns how many objects are left. */
    int sweep(int block, MarkBits marks) {
        int sizeClass = classOf(block);
        int cellWords = sizeClass == classes.large() ? length(block) * pages.words() : SizeClasses.cellWords(sizeClass);
        int left = 0;
        for (@Address int start = pages.start(block); start < pages.end(block); start = Addresses.plus(start, span)) {
            long marked = marks.span(start, span);
            discardRuns(start, taken.get(wordOf(start)) & ~marked, marked, cellWords);
            taken.set(wordOf(start), marked);
            left += Long.bitCount(marked);
        }
        return left;
    }

    /** Discards all the dead cells between two marked ones at once, so that a sweep does not take a step for each. */
    private void discardRuns(@Address int start, long dead, long marked, int cellWords) {
        for (long rest = dead; rest != 0; ) {
            long nextMarked = Long.lowestOneBit(marked & -Long.lowestOneBit(rest));
            long run = rest & (nextMarked - 1);
            int last = Long.SIZE - 1 - Long.numberOfLeadingZeros(run);
            memory.discard(
                    Addresses.plus(start, Long.numberOfTrailingZeros(run)), Addresses.plus(start, last + cellWords));
            rest &= ~run;
        }
    }

    int peekClass(int block) {
        return (int) blockClasses.peek(block);
    }

    int peekLength(int block) {
        return (int) lengths.peek(block);
    }

    boolean peekTaken(@Address int cell) {
        return (taken.peek(wordOf(cell)) & bitOf(cell)) != 0;
    }
}
