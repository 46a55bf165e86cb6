package org.gcref.concurrent.policy.marksweep;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Pages;
import org.gcref.concurrent.util.ImmutableList;
import org.gcref.spec.Addresses;
import org.gcref.spec.qual.Address;

/**
 * What the sweep is going to leave, counted from the mark bits, since the lazy sweep itself learns it too late for the pacer.
 *
 * @param markedWords the words of the marked objects' cells and blocks
 * @param pointerWords those among them of objects that can hold a pointer
 * @param spare for each class of cells, the free words in blocks that keep an object
 * @param runs for each i, the words in the runs of at least 2<sup>i</sup> blocks that keep none
 * @param full a bit for each block, 64 to an element, set if all its cells are marked
 */
record BlockCensus(
        long markedWords,
        long pointerWords,
        ImmutableList<Long> spare,
        ImmutableList<Long> runs,
        ImmutableList<Long> full) {

    /** Counts what is marked. No block may await sweeping. Mutators may run, since none formats a block that has a mark. */
    static BlockCensus of(MarkBits marks, CellTable cells, HeapMemory memory) {
        SizeClasses classes = cells.classes();
        Pages pages = classes.pages();
        long[] spare = new long[classes.large()];
        long[] runs = new long[runSizes(pages)];
        long[] full = new long[pages.wholePages() / Long.SIZE + 1];
        long markedWords = 0;
        long pointerWords = 0;
        int next = 0;
        for (@Address int object = marks.next(Addresses.BASE);
                object != Addresses.NULL;
                object = marks.next(pages.start(next))) {
            int block = pages.pageOf(object);
            addRun(runs, block - next, pages);
            next = block + cells.length(block);
            int sizeClass = cells.classOf(block);
            int free = 0;
            if (sizeClass == classes.large()) {
                long words = (long) (next - block) * pages.words();
                markedWords += words;
                pointerWords += SizeClasses.isPointerFree(memory.getOpaque(object)) ? 0 : words;
            } else {
                int cellWords = SizeClasses.cellWords(sizeClass);
                int words = cellWords * marks.count(pages.start(block), pages.words());
                markedWords += words;
                pointerWords += SizeClasses.holdsPointers(sizeClass) ? words : 0;
                free = words + cellWords <= pages.words() ? pages.words() - words : 0;
                spare[sizeClass] += free;
            }
            full[block / Long.SIZE] |= free == 0 ? 1L << block : 0;
        }
        addRun(runs, pages.wholePages() - next, pages);
        return new BlockCensus(markedWords, pointerWords, listOf(spare), listOf(runs), listOf(full));
    }

    static BlockCensus ofEmptyHeap(SizeClasses classes) {
        long[] runs = new long[runSizes(classes.pages())];
        addRun(runs, classes.pages().wholePages(), classes.pages());
        return new BlockCensus(0, 0, listOf(new long[classes.large()]), listOf(runs), listOf(new long[0]));
    }

    long emptyWords() {
        return runs.get(0);
    }

    /** How many {@link #runs} there are. */
    static int runSizes(Pages pages) {
        return runSize(pages.count()) + 1;
    }

    /** The last of the {@link #runs} that a run of so many blocks counts in. */
    static int runSize(int blocks) {
        return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(blocks);
    }

    private static void addRun(long[] runs, int blocks, Pages pages) {
        for (int size = runSize(blocks); size >= 0; size--) {
            runs[size] += (long) blocks * pages.words();
        }
    }

    private static ImmutableList<Long> listOf(long[] counts) {
        return ImmutableList.of(counts.length, index -> counts[index]);
    }
}
