package org.gcref.concurrent.policy.marksweep;

import org.gcref.concurrent.memory.Pages;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;

/**
 * The sizes of cell that a block can be cut into: each up to 8 words, then four for each doubling, up to half a block.
 * Each size makes two classes, since objects that can never hold a pointer have blocks of their own, which never get
 * dirty by a pointer. The class after them all is that of large objects, which take whole blocks.
 */
public record SizeClasses(Pages pages, int largestCell, int large) {
    private static final int EXACT = 8;
    private static final int STEPS = 4;

    public static SizeClasses of(Pages pages) {
        return new SizeClasses(pages, pages.words() / 2, 2 * (sizeIndex(pages.words() / 2) + 1));
    }

    private static int sizeIndex(int words) {
        if (words <= EXACT) {
            return words - 1;
        }
        int doublings = Integer.numberOfLeadingZeros(EXACT) - Integer.numberOfLeadingZeros(words - 1);
        return EXACT + STEPS * doublings + ((words - 1) >> (doublings + 1)) - STEPS;
    }

    /** A thunk is never pointer-free: its update is a pointer. */
    static boolean isPointerFree(long header) {
        return Header.isObject(header) && Header.pointers(header) == 0 && !Header.is(header, Kind.THUNK);
    }

    /** That of large objects counts as holding them. */
    static boolean holdsPointers(int sizeClass) {
        return sizeClass % 2 == 0;
    }

    public int classOf(long header) {
        int words = Header.size(header);
        return isLarge(words) ? large : 2 * sizeIndex(words) + (isPointerFree(header) ? 1 : 0);
    }

    boolean isLarge(long words) {
        return words > largestCell;
    }

    static int cellWords(int sizeClass) {
        int index = sizeClass / 2;
        return index < EXACT ? index + 1 : (STEPS + 1 + (index - EXACT) % STEPS) << ((index - EXACT) / STEPS + 1);
    }

    int cellsInBlock(int sizeClass) {
        return pages.words() / cellWords(sizeClass);
    }

    /** The words that an object of this size keeps from others. */
    int footprint(int words) {
        if (isLarge(words)) {
            return pages.pagesFor(words) * pages.words();
        }
        return words <= EXACT ? words : cellWords(2 * sizeIndex(words));
    }

    /** The live words that a program can expect to fit, when each class has a block in hand and some cells are free. */
    public long likelyWords() {
        int blocks = pages.wholePages();
        return 5L * (blocks - Math.min(large, blocks / 4)) * pages.words() / 8;
    }

    /** What an object counts as against {@link #likelyWords}, which allows for some rounding already. */
    public long likelyCharge(long words) {
        return words <= EXACT || words > pages.heapWords() ? words : Math.max(words, 3L * footprint((int) words) / 4);
    }
}
