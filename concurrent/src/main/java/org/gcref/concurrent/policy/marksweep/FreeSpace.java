package org.gcref.concurrent.policy.marksweep;

import org.gcref.concurrent.memory.Pages;
import org.gcref.concurrent.plan.concurrent.ConcurrentPlan.Room;
import org.gcref.concurrent.plan.concurrent.ConcurrentPlan.Usage;
import org.gcref.spec.Header;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/**
 * The room for each size of object, which the pacer goes by. A small object can use the empty blocks, and the free cells of its
 * own class. A large one needs empty blocks that lie together. So a heap with a survivor in every block can be full at any
 * residency.
 */
final class FreeSpace {
    /** A cycle is due after this part of the words in pointer-containing objects has been allocated (section 6). */
    private static final int POINTER_SHARE = 4;

    /** With little live data that rule would collect all the time, so it waits for this part of the heap, and a bit. */
    private static final int HEAP_SHARE = 16;

    private static final int FEWEST_WORDS = 96;

    private final SizeClasses classes;
    private final Pages pages;
    private final boolean partialCycles;

    /** Those of the last {@link BlockCensus}. Only a stop writes them. */
    private final Words spare;

    private final Words runs;

    /** The spare words that mutators have taken since: for each class, and then in all. */
    private final Words reused;

    FreeSpace(Machine machine, SizeClasses classes, boolean partialCycles) {
        this.classes = classes;
        this.partialCycles = partialCycles;
        pages = classes.pages();
        spare = machine.words("free.spare", classes.large());
        runs = machine.words("free.runs", BlockCensus.runSizes(pages));
        reused = machine.words("free.reused", classes.large() + 1);
    }

    /** Starts again from a census. The world must be stopped. */
    Usage reset(BlockCensus census) {
        for (int sizeClass = 0; sizeClass < spare.length(); sizeClass++) {
            spare.set(sizeClass, census.spare().get(sizeClass));
        }
        for (int size = 0; size < runs.length(); size++) {
            runs.set(size, census.runs().get(size));
        }
        reused.fill(0, reused.length(), 0);
        long capacity = (long) pages.wholePages() * pages.words();
        // Section 6: a full cycle gains nothing by coming early.
        long due = partialCycles
                ? Math.max(census.pointerWords() / POINTER_SHARE, FEWEST_WORDS + capacity / HEAP_SHARE)
                : capacity;
        return new Usage(capacity, census.markedWords(), census.emptyWords(), due);
    }

    /** A mutator has taken the free words of a block that holds objects. */
    void reuse(int sizeClass, long words) {
        // Atomic, since every mutator adds. A lost addition would only delay a cycle.
        reused.getAndAdd(sizeClass, words);
        // Atomic for the same reason. A lost addition would only hasten a cycle.
        reused.getAndAdd(classes.large(), words);
    }

    /** The room for an object, when mutators have taken so many words in all. */
    Room roomFor(long header, long taken) {
        long fromEmptyBlocks = taken - reused.getOpaque(classes.large());
        int sizeClass = classes.classOf(header);
        if (sizeClass == classes.large()) {
            return new Room(runs.get(BlockCensus.runSize(pages.pagesFor(Header.size(header)))), fromEmptyBlocks);
        }
        long own = spare.get(sizeClass);
        return new Room(runs.get(0) + own, fromEmptyBlocks + (own == 0 ? 0 : reused.getOpaque(sizeClass)));
    }
}
