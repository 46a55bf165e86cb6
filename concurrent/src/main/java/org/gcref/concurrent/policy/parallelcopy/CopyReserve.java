package org.gcref.concurrent.policy.parallelcopy;

import org.gcref.spec.Addresses;
import org.gcref.spec.Capacity;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Layout;
import org.gcref.spec.SettingsException;

/**
 * How much a heap of blocks can hold and still be collected (ROOM-TO-COPY).
 *
 * <p>Note [The worst case]: a small object takes at most a quarter of a block and a word, so a block that is closed
 * because the next one does not fit is at least three quarters full. The others are <em>open</em>: one for each worker
 * in each space that it copies to, and those exported early, whose number is capped. So W words of small objects never
 * need more than 4W/3 words of blocks, plus the open ones. The heap must have that twice, because a collection can
 * leave from-space as loose as that, and then the next needs as much again. Large objects and the {@link PinnedSpace}
 * are not copied, and count once.
 */
public record CopyReserve(int blockWords, int blocks, int openBlocks) {
    static final int SHARE_PERCENT = 35;

    /**
     * The paper's block. A large heap gets larger ones, since each block costs a few trips between the cores' caches.
     */
    private static final int USUAL_BLOCK = 1024;

    private static final int LARGEST_FITTED_BLOCK = 32_768;

    /** With this many blocks, the open ones waste little. */
    private static final int ENOUGH_BLOCKS = 2048;

    /** The blocks that rounding and a mutator's fresh nursery block can cost. */
    private static final int ROUNDING = 4;

    /** The blocks of a smallest heap that are not overhead. */
    private static final int USABLE = 8;

    static CopyReserve of(ParallelSettings tuning, int heapWords) {
        int size = tuning.blockWords() != 0
                ? tuning.blockWords()
                : Math.max(
                        USUAL_BLOCK, Math.min(LARGEST_FITTED_BLOCK, Integer.highestOneBit(heapWords / ENOUGH_BLOCKS)));
        CopyReserve reserve = new CopyReserve(size, heapWords / size, openBlocks(tuning));
        while (tuning.blockWords() == 0
                && size > ParallelSettings.SMALLEST_BLOCK
                && reserve.share() < (long) heapWords * SHARE_PERCENT / 100) {
            size /= 2;
            reserve = new CopyReserve(size, heapWords / size, reserve.openBlocks);
        }
        return reserve;
    }

    private static int openBlocks(ParallelSettings tuning) {
        return tuning.workers() * Math.max(1, tuning.spaces() - 1) + tuning.earlyExports();
    }

    public static Guarantees guarantees(ParallelSettings tuning) {
        return Guarantees.of(SHARE_PERCENT, Layout.UNSPECIFIED)
                .withMinimumWords(minimumWords(tuning))
                .withCapacity(capacity(tuning))
                .withFeatures(Feature.PINNING);
    }

    private static int minimumWords(ParallelSettings tuning) {
        long blocks = 2L * openBlocks(tuning) + ROUNDING + USABLE;
        long words = blocks * Math.max(ParallelSettings.SMALLEST_BLOCK, tuning.blockWords());
        if (words > Addresses.MAX_HEAP_WORDS) {
            throw new SettingsException("so many workers, steps and words in a block need a heap of " + words
                    + " words, and the largest has " + Addresses.MAX_HEAP_WORDS);
        }
        return (int) words;
    }

    private static Capacity capacity(ParallelSettings tuning) {
        return new Capacity() {
            @Override
            public long words(int heapWords) {
                return of(tuning, heapWords).share();
            }

            @Override
            public long charge(long objectWords, int heapWords) {
                if (objectWords <= ParallelSettings.SMALLEST_BLOCK) {
                    return objectWords;
                }
                // A large object has a block to itself. That is no worse than being copied unless it is barely large.
                CopyReserve reserve = of(tuning, heapWords);
                return reserve.isLarge(objectWords) ? Math.max(objectWords, 3L * reserve.blockWords / 8) : objectWords;
            }

            @Override
            public long pinnedCharge(long objectWords, int heapWords) {
                // At worst its neighbours have died, and it keeps a block from the objects that are not pinned.
                return Math.max(objectWords, 3L * of(tuning, heapWords).blockWords / 8);
            }

            @Override
            public long pinCharge(int heapWords) {
                return of(tuning, heapWords).blockWords;
            }

            @Override
            public long largestBesidePinned(int heapWords) {
                return of(tuning, heapWords).blockWords;
            }
        };
    }

    private long share() {
        return Math.max(0, blocks - 2L * openBlocks - ROUNDING) * 3 * blockWords / 8;
    }

    public boolean isLarge(long words) {
        return words > blockWords / 4 + 1;
    }

    /** The most blocks that copying this many words of small objects can take. */
    int toSpaceBlocks(long smallWords) {
        long closed = 3L * blockWords / 4;
        return (int) ((smallWords + closed - 1) / closed) + openBlocks;
    }

    /**
     * How many words of small objects there may be beside this many blocks of large ones. Negative if those are too
     * many.
     */
    long smallWordsBeside(long largeBlocks) {
        return (Math.floorDiv(blocks - largeBlocks, 2) - openBlocks) * (3L * blockWords / 4);
    }
}
