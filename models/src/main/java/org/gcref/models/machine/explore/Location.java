package org.gcref.models.machine.explore;

import java.util.ArrayList;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.machine.Words;

/** One word of one run: the stores that a load might see, and who has touched it. */
final class Location {
    final String array;
    final int index;
    final AccessHistory accesses = new AccessHistory();

    /** For the bounded search: the last step that touched it, or -1. */
    int lastStep = -1;

    private final Words words;
    private final long arrayKey;

    /** The stores since the last plain one, in modification order. Empty until the first synchronising access. */
    private final List<Store> history = new ArrayList<>(0);

    /** What stands for that plain store, and how many stores came before it. */
    private long plainStore;

    private int forgotten;
    private @Nullable Steps steps;
    private @Nullable Sharing sharing;

    /** For the reduction: the step of the last store, and those of the loads since. */
    static final class Steps {
        int lastWrite = -1;
        final List<Integer> reads = new ArrayList<>();

        /** For a signal, all its wakes. */
        final List<Integer> wakes = new ArrayList<>();
    }

    Location(Words words, String array, long arrayKey, int index) {
        this.words = words;
        this.array = array;
        this.arrayKey = arrayKey;
        this.index = index;
    }

    /** Made when first asked for: a run makes many locations, and only one search needs this. */
    Steps steps() {
        Steps known = steps == null ? new Steps() : steps;
        steps = known;
        return known;
    }

    /** The same, for a run that gathers feedback. */
    Sharing sharing() {
        Sharing known = sharing == null ? new Sharing() : sharing;
        sharing = known;
        return known;
    }

    /** What stands for this word in every run. */
    long name() {
        return Digest.mix(arrayKey, index);
    }

    /** The same, since its last plain store. */
    long key() {
        return Digest.mix(name(), plainStore);
    }

    int arrayLength() {
        return words.length();
    }

    int remembered() {
        return Math.max(1, history.size());
    }

    /** The store that is {@code age} before the last in modification order. */
    Store store(int age) {
        if (history.isEmpty()) {
            add(new Store(words.peek(index), null, Clocks.NONE, Clocks.NONE), 0);
        }
        return history.get(history.size() - 1 - age);
    }

    int ageOf(Store store) {
        return store(0).position - store.position;
    }

    /** Puts a store before the last {@code age}. */
    void add(Store store, int age) {
        history.add(history.size() - age, store);
        for (int at = history.size() - 1 - age; at < history.size(); at++) {
            history.get(at).position = forgotten + at;
        }
    }

    /** A plain store is ordered with every other access, or else is a race, so nothing older can be seen. */
    void overwrite(long key) {
        plainStore = key;
        if (!history.isEmpty()) {
            forgotten += history.size();
            history.clear();
        }
    }
}
