package org.gcref.spec;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.checkerframework.checker.nullness.qual.Nullable;

/** What a collector promises, and is held to after every collection. Immutable. */
public final class Guarantees {
    private final int sharePercent;
    private final Set<Layout> layouts;
    private final int minimumWords;
    private final boolean threads;
    private final Layout minorLayout;
    private final @Nullable Thresholds thresholds;

    private Guarantees(
            int sharePercent,
            Set<Layout> layouts,
            int minimumWords,
            boolean threads,
            Layout minorLayout,
            @Nullable Thresholds thresholds) {
        this.minorLayout = minorLayout;
        this.thresholds = thresholds;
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
        return new Guarantees(
                sharePercent,
                Collections.unmodifiableSet(EnumSet.of(layout, others)),
                1,
                true,
                Layout.UNSPECIFIED,
                null);
    }

    public Guarantees withMinimumWords(int words) {
        return new Guarantees(sharePercent, layouts, words, threads, minorLayout, thresholds);
    }

    /** The same for a collector that only one thread may use. Thread blocks then run one after another. */
    public Guarantees singleThreaded() {
        return new Guarantees(sharePercent, layouts, minimumWords, false, minorLayout, thresholds);
    }

    /** No allocation fails while it and the live objects, with their tails stored, fit in this much of the heap. */
    public int sharePercent() {
        return sharePercent;
    }

    /** {@link #sharePercent} of a heap, in words. */
    public long shareOf(int heapWords) {
        return (long) heapWords * sharePercent / 100;
    }

    /** The layouts that a full collection may leave. */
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

    /**
     * The same for a collector whose minor collections promote every survivor onto the end of the old generation, in this
     * layout. Their roots are the root slots, and then the old objects' fields in address order.
     */
    public Guarantees withMinorLayout(Layout layout) {
        return new Guarantees(sharePercent, layouts, minimumWords, threads, layout, thresholds);
    }

    /** The layout that a minor collection leaves. */
    public Layout minorLayout() {
        return minorLayout;
    }

    public Guarantees withThresholds(Thresholds switching) {
        return new Guarantees(sharePercent, layouts, minimumWords, threads, minorLayout, switching);
    }

    /** When the collector changes between copying and compaction, if it does. */
    public Optional<Thresholds> thresholds() {
        return Optional.ofNullable(thresholds);
    }
}
