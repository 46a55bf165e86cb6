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

    private final Words words;

    /** The stores since the last plain one, oldest first. Empty until the first synchronising access. */
    private final List<Store> history = new ArrayList<>(0);

    private int stores;
    private @Nullable Steps steps;

    /** For the reduction: the step of the last store, and those of the loads since. */
    static final class Steps {
        int lastWrite = -1;
        final List<Integer> reads = new ArrayList<>();

        /** For a signal, all its wakes. */
        final List<Integer> wakes = new ArrayList<>();
    }

    /** A value that the word has held. */
    static final class Store {
        final long value;
        final long digest;

        /** What an acquiring load of this value learns. */
        final int[] released;

        /** Its number among the volatile stores, from 1; otherwise 0. */
        final int volatileNumber;

        /** For each thread, when it made or first read this store; 0 if it has done neither. */
        int[] seenAt = Clocks.NONE;

        Store(long value, long digest, int[] released, int volatileNumber) {
            this.value = value;
            this.digest = digest;
            this.released = released;
            this.volatileNumber = volatileNumber;
        }

        void seenBy(ExploredThread thread) {
            if (Clocks.get(seenAt, thread.id) == 0) {
                seenAt = Clocks.with(seenAt, thread.id, thread.time());
            }
        }

        /** Whether the holder of a clock must see this store or a later one. */
        boolean isKnownTo(int[] clock) {
            for (int thread = 0; thread < seenAt.length; thread++) {
                if (seenAt[thread] != 0 && seenAt[thread] <= Clocks.visible(clock, thread)) {
                    return true;
                }
            }
            return false;
        }
    }

    Location(Words words, String array, int index) {
        this.words = words;
        this.array = array;
        this.index = index;
    }

    /** Made when first asked for: a run makes many locations, and only one search needs this. */
    Steps steps() {
        Steps known = steps == null ? new Steps() : steps;
        steps = known;
        return known;
    }

    long peek() {
        return words.peek(index);
    }

    int arrayLength() {
        return words.length();
    }

    /** How many synchronising stores there have been. */
    int stores() {
        return stores;
    }

    int remembered() {
        return Math.max(1, history.size());
    }

    /** The store that is {@code age} before the latest. */
    Store store(int age) {
        if (history.isEmpty()) {
            history.add(new Store(peek(), 0, Clocks.NONE, 0));
        }
        return history.get(history.size() - 1 - age);
    }

    void add(Store store) {
        history.add(store);
        stores++;
    }

    /** A plain store is ordered with every other access, or else is a race, so nothing older can be seen. */
    void overwrite() {
        history.clear();
    }
}
