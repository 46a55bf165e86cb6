package org.gcref.stress.programs;

import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.HeapView;
import org.gcref.spec.Layout;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;

/** Counts and times the collections that stop the world. Read it from a running mutator. */
public final class Meter implements HeapObserver {
    private final long share;
    private @Nullable HeapView view;
    private boolean countsWords;
    private long collections;
    private long fullCollections;
    private long nanos;
    private long began;
    private long longestNanos;
    private long wordsBefore;
    private long wordsKept;

    /** Totals, or the difference between two. */
    record Reading(long collections, long fullCollections, long nanos, long wordsFreed, long wordsKept) {
        Reading since(Reading start) {
            return new Reading(
                    collections - start.collections,
                    fullCollections - start.fullCollections,
                    nanos - start.nanos,
                    wordsFreed - start.wordsFreed,
                    wordsKept - start.wordsKept);
        }
    }

    Meter(long share) {
        this.share = share;
    }

    void watch(HeapView heap) {
        view = heap;
    }

    /** The live words that this heap is sure to hold. */
    long share() {
        return share;
    }

    /** From now on, also counts the words in use round each collection. That takes a moment for each region. */
    void countWords() {
        countsWords = true;
    }

    /** The words in regions of a use. The world must be stopped. */
    long words(Region.Use use) {
        HeapView heap = view;
        return heap == null
                ? 0
                : heap.regions().stream()
                        .filter(region -> region.use() == use)
                        .mapToLong(Region::words)
                        .sum();
    }

    /** The longest stop since the last call. */
    long takeLongestNanos() {
        long longest = longestNanos;
        longestNanos = 0;
        return longest;
    }

    Reading read() {
        return new Reading(collections, fullCollections, nanos, wordsBefore - wordsKept, wordsKept);
    }

    @Override
    public void beforeCollection(Scope scope) {
        fullCollections += scope == Scope.FULL ? 1 : 0;
        wordsBefore += countsWords ? words(Region.Use.OBJECTS) : 0;
        began = System.nanoTime();
    }

    @Override
    public void afterCollection(Layout layout) {
        long took = System.nanoTime() - began;
        nanos += took;
        longestNanos = Math.max(longestNanos, took);
        collections++;
        wordsKept += countsWords ? words(Region.Use.OBJECTS) : 0;
    }
}
