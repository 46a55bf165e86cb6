package org.gcref.stress.programs;

import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;

/** A full binary tree of nodes, each with one data word and two pointers, which are null in the leaves. */
public final class Tree {
    public static final int NODE_WORDS = 4;

    private final Mutator mutator;
    private final int depth;
    private final Kind kind;
    private final int[] fields = new int[2];
    private final long[] data = new long[1];

    /**
     * An immutable tree that will be held in slot 0 of a mutator with {@link #slots} slots.
     */
    public Tree(Mutator mutator, int depth) {
        this(mutator, depth, Kind.IMMUTABLE);
    }

    Tree(Mutator mutator, int depth, Kind kind) {
        this.kind = kind;
        this.mutator = mutator;
        this.depth = depth;
    }

    public static int slots(int depth) {
        return depth + 1;
    }

    public static long nodes(int depth) {
        return (1L << depth) - 1;
    }

    /** Builds the tree, with a dead object of this many words after each node. */
    public void build(int garbageWords) {
        build(0, depth, 1, garbageWords);
    }

    /** Allocates this many dead objects of a node's size. */
    public void litter(long objects) {
        for (long left = objects; left > 0; left--) {
            discard(1, NODE_WORDS);
        }
    }

    /** Empties a slot, after allocating in it an object of this many words, if any. */
    private void discard(int slot, int words) {
        Cells.require(words == 0 || mutator.allocateMutable(slot, 0, words - 1));
        mutator.copy(slot, Mutator.NULL);
    }

    /** Builds into one slot, with the slots above it as the stack. A node's data is its number, as in a binary heap. */
    private void build(int slot, int height, long number, int garbageWords) {
        if (height == 0) {
            mutator.copy(slot, Mutator.NULL);
            return;
        }
        build(slot, height - 1, 2 * number, garbageWords);
        build(slot + 1, height - 1, 2 * number + 1, garbageWords);
        fields[0] = slot;
        fields[1] = slot + 1;
        data[0] = number;
        Cells.require(mutator.allocate(slot, kind, fields, data));
        discard(slot + 1, garbageWords);
    }

    /** Reads the whole tree back, and throws unless it is as it was built. */
    public void verify() {
        verify(0, 1);
    }

    private void verify(int slot, long number) {
        boolean isNull = mutator.same(slot, Mutator.NULL);
        if (slot == depth ? !isNull : isNull || mutator.loadData(slot, 0) != number) {
            throw new IllegalStateException("node " + number + " of the tree is damaged");
        }
        if (slot < depth) {
            for (int child = 0; child < 2; child++) {
                mutator.load(slot + 1, slot, child);
                verify(slot + 1, 2 * number + child);
            }
            mutator.copy(slot + 1, Mutator.NULL);
        }
    }
}
