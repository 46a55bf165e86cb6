package org.gcref.spec;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/** What a collector promises, and is held to after every collection. Immutable. */
public final class Guarantees {
    private final int sharePercent;
    private final Set<Layout> layouts;
    private final int minimumWords;
    private final boolean threads;

    private Guarantees(int sharePercent, Set<Layout> layouts, int minimumWords, boolean threads) {
        this.sharePercent = sharePercent;
        this.layouts = layouts;
        this.minimumWords = minimumWords;
        this.threads = threads;
    }

    /** A precise collector for any number of threads, with this {@link #sharePercent} and these {@link #layouts}. */
    public static Guarantees of(int sharePercent, Layout layout, Layout... others) {
        if (sharePercent < 1 || sharePercent > 100) {
            throw new IllegalArgumentException("a share is from 1 to 100 percent, not " + sharePercent);
        }
        return new Guarantees(sharePercent, Collections.unmodifiableSet(EnumSet.of(layout, others)), 1, true);
    }

    public Guarantees withMinimumWords(int words) {
        return new Guarantees(sharePercent, layouts, words, threads);
    }

    /** The same for a collector that only one thread may use. Thread blocks then run one after another. */
    public Guarantees singleThreaded() {
        return new Guarantees(sharePercent, layouts, minimumWords, false);
    }

    /** No allocation fails while it and the live objects, with their tails stored, fit in this much of the heap. */
    public int sharePercent() {
        return sharePercent;
    }

    /** {@link #sharePercent} of a heap, in words. */
    public long shareOf(int heapWords) {
        return (long) heapWords * sharePercent / 100;
    }

    /** The layouts that a collection may leave. */
    public Set<Layout> layouts() {
        return layouts;
    }

    /** The smallest heap that the collector can open. */
    public int minimumWords() {
        return minimumWords;
    }

    /** Whether mutators may run on several threads at once. */
    public boolean threads() {
        return threads;
    }
}
