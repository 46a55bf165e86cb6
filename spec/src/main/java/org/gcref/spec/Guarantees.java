package org.gcref.spec;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.checkerframework.checker.nullness.qual.Nullable;

/** What a collector promises, and is held to after every collection. Immutable: each {@code with} makes a copy. */
public final class Guarantees {
    private final int sharePercent;
    private final Set<Layout> layouts;
    private int minimumWords = 1;
    private boolean threads = true;
    private boolean duplicates;
    private Layout minorLayout = Layout.UNSPECIFIED;
    private @Nullable Thresholds thresholds;
    private @Nullable Aging aging;
    private @Nullable Capacity capacity;
    private @Nullable IntUnaryOperator blockWords;
    private boolean conservative;
    private boolean concurrent;
    private boolean localHeaps;
    private boolean refusesMisuse;
    private Set<Feature> features = Set.of();

    private Guarantees(int sharePercent, Set<Layout> layouts) {
        this.sharePercent = sharePercent;
        this.layouts = layouts;
    }

    /** A precise collector for any number of threads, with this {@link #sharePercent} and these {@link #layouts}. */
    public static Guarantees of(int sharePercent, Layout layout, Layout... others) {
        if (sharePercent < 1 || sharePercent > 100) {
            throw new IllegalArgumentException("a share is from 1 to 100 percent, not " + sharePercent);
        }
        return new Guarantees(sharePercent, Collections.unmodifiableSet(EnumSet.of(layout, others)));
    }

    private Guarantees with(Consumer<Guarantees> change) {
        Guarantees copy = new Guarantees(sharePercent, layouts);
        copy.minimumWords = minimumWords;
        copy.threads = threads;
        copy.duplicates = duplicates;
        copy.minorLayout = minorLayout;
        copy.thresholds = thresholds;
        copy.aging = aging;
        copy.capacity = capacity;
        copy.blockWords = blockWords;
        copy.conservative = conservative;
        copy.concurrent = concurrent;
        copy.localHeaps = localHeaps;
        copy.refusesMisuse = refusesMisuse;
        copy.features = features;
        change.accept(copy);
        return copy;
    }

    /**
     * No allocation fails while it and the live objects, with their tails stored, fit in this much of the heap. A
     * {@link Capacity} may make it less in a small heap.
     */
    public int sharePercent() {
        return sharePercent;
    }

    public Guarantees withCapacity(Capacity limits) {
        return with(copy -> copy.capacity = limits);
    }

    public Optional<Capacity> capacity() {
        return Optional.ofNullable(capacity);
    }

    /** The share of a heap, in words. */
    public long shareOf(int heapWords) {
        long share = (long) heapWords * sharePercent / 100;
        return capacity == null ? share : Math.min(share, capacity.words(heapWords));
    }

    /** What an object counts as against the share. */
    public long charge(long objectWords, int heapWords) {
        return capacity == null ? objectWords : capacity.charge(objectWords, heapWords);
    }

    /**
     * The same for a collector that cannot close the gaps between objects. Its {@link #sharePercent} counts the blocks
     * that hold any part of a live object, and holds only for an object that enough free blocks lie together for.
     * {@link #shareOf} is then what programs plan with, and no promise.
     *
     * @param wordsForHeap the size of a block, given the size of the heap. Blocks lie back to back from its first word.
     */
    public Guarantees countedInBlocks(IntUnaryOperator wordsForHeap) {
        return with(copy -> copy.blockWords = wordsForHeap);
    }

    /** The size of a block, if the share is counted in blocks. */
    public OptionalInt blockWords(int heapWords) {
        return blockWords == null ? OptionalInt.empty() : OptionalInt.of(blockWords.applyAsInt(heapWords));
    }

    /**
     * The same for a collector whose cycles run beside the mutators, and end in a {@linkplain
     * HeapObserver#beforeFinalStop final stop}.
     */
    public Guarantees withConcurrentCycles() {
        return with(copy -> copy.concurrent = true);
    }

    /** Whether the collector races with the mutators, even with one. */
    public boolean concurrentCycles() {
        return concurrent;
    }

    /** The same for a collector that gives each mutator a heap of its own, beside a global one. */
    public Guarantees withLocalHeaps() {
        return with(copy -> copy.localHeaps = true);
    }

    /** Whether objects have {@linkplain HeapView#ownerOf owners}, and may move while other mutators run. */
    public boolean localHeaps() {
        return localHeaps;
    }

    /** The same for a collector that {@link #refusesMisuse}. */
    public Guarantees refusingMisuse() {
        return with(copy -> copy.refusesMisuse = true);
    }

    /**
     * Whether every wrong call of a {@link Mutator} throws {@link MisuseException} and changes nothing: one that the object
     * does not allow, one with a slot that the mutator does not have, and one on a mutator that is idle or closed.
     */
    public boolean refusesMisuse() {
        return refusesMisuse;
    }

    /** The same with more features. */
    public Guarantees withFeatures(Feature first, Feature... others) {
        Set<Feature> all = EnumSet.of(first, others);
        all.addAll(features);
        return with(copy -> copy.features = Collections.unmodifiableSet(all));
    }

    public Set<Feature> features() {
        return features;
    }

    /** The same for a collector that may take a data word for a pointer. */
    public Guarantees withConservativeMarking() {
        return with(copy -> copy.conservative = true);
    }

    /**
     * Whether an object may be kept because a kept object's data word equals its address. It then uses up the share.
     */
    public boolean conservative() {
        return conservative;
    }

    /** The layouts that a full collection may leave. */
    public Set<Layout> layouts() {
        return layouts;
    }

    /**
     * The same for a collector whose minor collections promote every survivor onto the end of the old generation, in
     * this layout. Their roots are the root slots, and then the old objects' fields in address order. With {@link
     * Layout#UNMOVED} they promote nothing, and move nothing.
     */
    public Guarantees withMinorLayout(Layout layout) {
        return with(copy -> copy.minorLayout = layout);
    }

    /** The layout that a minor collection leaves. */
    public Layout minorLayout() {
        return minorLayout;
    }

    public Guarantees withMinimumWords(int words) {
        return with(copy -> copy.minimumWords = words);
    }

    /** The smallest heap that the collector can open. */
    public int minimumWords() {
        return minimumWords;
    }

    /**
     * The same for a collector that only one thread may use. Thread blocks then run one after another, each on a {@link
     * Mutator#fork}, and {@link Mutator#idle} and {@link Mutator#resume} need do nothing.
     */
    public Guarantees singleThreaded() {
        return with(copy -> copy.threads = false);
    }

    /** Whether mutators may run on several threads at once. */
    public boolean threads() {
        return threads;
    }

    /** The same for a collector that may duplicate immutable objects. */
    public Guarantees withDuplicates() {
        return with(copy -> copy.duplicates = true);
    }

    /**
     * Whether an immutable object may have several copies. They count as one object, but each uses up the share. No
     * collection can then tell that one is dead, so a weak, soft or phantom reference keeps an immutable key.
     */
    public boolean duplicates() {
        return duplicates;
    }

    public Guarantees withThresholds(Thresholds switching) {
        return with(copy -> copy.thresholds = switching);
    }

    /** When the collector changes between copying and compaction, if it does. */
    public Optional<Thresholds> thresholds() {
        return Optional.ofNullable(thresholds);
    }

    public Guarantees withAging(Aging policy) {
        return with(copy -> copy.aging = policy);
    }

    /** The generation and step that each survivor goes to, if the collector promises them. */
    public Optional<Aging> aging() {
        return Optional.ofNullable(aging);
    }
}
