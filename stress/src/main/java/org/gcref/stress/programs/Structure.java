package org.gcref.stress.programs;

import java.util.Arrays;
import java.util.Locale;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;

/**
 * The data of Himmelstrup's programs. A leaf and the empty list are objects of one word, and a boxed integer is two. Each
 * is built and walked in one slot, with those above it as the stack.
 */
public enum Structure {
    /** One list, whose cells share an element. */
    ALLOCATE,
    BINTREE(1, 1),
    BUSH(1, 1, 1, 1),
    /** A Fibonacci tree. */
    IMBALANCED(1, 2),
    /** The thesis's MemBench: a list of lists of boxed integers. */
    LISTS;

    /** Enough for the stack of any tree that fits in a heap. */
    static final int SLOTS = 64;

    private static final int LIST_CELLS = 128;

    /** For a tree, how much lower than a branch each of its children is. */
    @SuppressWarnings("ImmutableEnumChecker") // It is only read.
    private final int[] drops;

    Structure(int... drops) {
        this.drops = drops;
    }

    /** A structure of one size, on one mutator. */
    interface Part {
        void build(int slot);

        /** Visits every object, throws unless each is as it was built, and leaves the slot null. */
        void walk(int slot, Edges edges);
    }

    /** Hears of each pointer that a walk follows. */
    @FunctionalInterface
    interface Edges {
        Edges IGNORED = (parent, child) -> {};

        void follow(int parent, int child);
    }

    /** The largest size that has at most these words, or else 1. A size is a tree's height or a list's length. */
    int sizeWithin(long words) {
        if (drops.length == 0) {
            return (int) Math.max(1, (words - words(0)) / (words(1) - words(0)));
        }
        int height = 1;
        while (words(height + 1) <= words) {
            height++;
        }
        return height;
    }

    long words(int size) {
        if (drops.length == 0) {
            return this == ALLOCATE ? 3L * size + 3 : (5L * LIST_CELLS + 4) * size + 1;
        }
        long[] words = new long[size + 1];
        Arrays.fill(words, 1);
        for (int height = 1; height <= size; height++) {
            for (int drop : drops) {
                words[height] += 1 + words[Math.max(0, height - drop)];
            }
        }
        return words[size];
    }

    Part on(Mutator mutator, int size) {
        return drops.length == 0 ? new Lists(mutator, size, this == LISTS) : new Branches(mutator, size, drops);
    }

    private static final class Branches implements Part {
        private final Mutator mutator;
        private final int tallest;
        private final int[] drops;
        private final int[] fields;
        private final int[] noFields = {};
        private final long[] noData = {};

        Branches(Mutator mutator, int tallest, int[] drops) {
            this.mutator = mutator;
            this.tallest = tallest;
            this.drops = drops;
            fields = new int[drops.length];
        }

        @Override
        public void build(int slot) {
            build(slot, tallest);
        }

        private void build(int slot, int height) {
            if (height <= 0) {
                Cells.require(mutator.allocate(slot, Kind.IMMUTABLE, noFields, noData));
                return;
            }
            for (int child = 0; child < drops.length; child++) {
                build(slot + child, height - drops[child]);
            }
            for (int child = 0; child < drops.length; child++) {
                fields[child] = slot + child;
            }
            Cells.require(mutator.allocate(slot, Kind.IMMUTABLE, fields, noData));
        }

        @Override
        public void walk(int slot, Edges edges) {
            walk(slot, tallest, edges);
            mutator.copy(slot, Mutator.NULL);
        }

        /** A load fails on a null or a leaf where a branch should be. */
        private void walk(int slot, int height, Edges edges) {
            if (height <= 0 && mutator.same(slot, Mutator.NULL)) {
                throw new IllegalStateException("a leaf of the tree is missing");
            }
            for (int child = 0; height > 0 && child < drops.length; child++) {
                mutator.load(slot + 1, slot, child);
                edges.follow(slot, slot + 1);
                walk(slot + 1, height - drops[child], edges);
            }
        }
    }

    /** A list whose elements are lists of boxes, or are all one box. */
    private static final class Lists implements Part {
        private final Mutator mutator;
        private final int length;
        private final boolean nested;
        private final int[] fields = new int[2];
        private final long[] datum = new long[1];
        private final int[] noFields = {};
        private final long[] noData = {};

        Lists(Mutator mutator, int length, boolean nested) {
            this.mutator = mutator;
            this.length = length;
            this.nested = nested;
        }

        @Override
        public void build(int slot) {
            nil(slot);
            if (!nested) {
                box(slot + 1, length);
            }
            for (int cell = 0; cell < length; cell++) {
                if (nested) {
                    nil(slot + 1);
                    for (int number = 0; number < LIST_CELLS; number++) {
                        box(slot + 2, number);
                        cons(slot + 1);
                    }
                }
                cons(slot);
            }
        }

        private void nil(int slot) {
            Cells.require(mutator.allocate(slot, Kind.IMMUTABLE, noFields, noData));
        }

        private void box(int slot, long number) {
            datum[0] = number;
            Cells.require(mutator.allocate(slot, Kind.IMMUTABLE, noFields, datum));
        }

        /** Puts what the next slot holds before a list. */
        private void cons(int list) {
            fields[0] = list + 1;
            fields[1] = list;
            Cells.require(mutator.allocate(list, Kind.IMMUTABLE, fields, noData));
        }

        @Override
        public void walk(int slot, Edges edges) {
            for (int cell = 0; cell < length; cell++) {
                uncons(slot, edges);
                if (nested) {
                    for (int number = LIST_CELLS - 1; number >= 0; number--) {
                        uncons(slot + 1, edges);
                        Cells.expect("an element of a list", mutator.loadData(slot + 2, 0), number);
                    }
                } else {
                    Cells.expect("the element of the list", mutator.loadData(slot + 1, 0), length);
                }
            }
            mutator.copy(slot, Mutator.NULL);
        }

        /** Moves a list's first element to the next slot. */
        private void uncons(int list, Edges edges) {
            mutator.load(list + 1, list, 0);
            edges.follow(list, list + 1);
            mutator.load(list + 2, list, 1);
            edges.follow(list, list + 2);
            mutator.copy(list, list + 2);
        }
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
