package org.gcref.stress.programs;

import java.util.stream.IntStream;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;

/** The trees and the array of {@link GcBench} in one of our heaps. */
final class GcBenchClient implements GcBench.Client {
    /** The slots. Those from {@link #WORK} on are a stack. */
    private static final int KEPT = 0;

    private static final int ARRAY = 1;
    static final int WORK = 2;

    private final Mutator mutator;
    private final int[] fields = new int[2];
    private final long[] data = new long[1];
    private int arrayWords;

    GcBenchClient(Mutator mutator) {
        this.mutator = mutator;
    }

    private void leaf(int slot) {
        Cells.require(mutator.allocateMutable(slot, 2, 1));
    }

    @Override
    public void topDown(int depth, boolean keep) {
        leaf(WORK);
        populate(WORK, depth);
        mutator.copy(KEPT, keep ? WORK : KEPT);
        clearStack(depth);
    }

    private void populate(int slot, int depth) {
        if (depth > 0) {
            leaf(slot + 1);
            mutator.store(slot, 0, slot + 1);
            leaf(slot + 2);
            mutator.store(slot, 1, slot + 2);
            populate(slot + 1, depth - 1);
            mutator.load(slot + 1, slot, 1);
            populate(slot + 1, depth - 1);
        }
    }

    @Override
    public void bottomUp(int depth) {
        make(WORK, depth);
        clearStack(depth);
    }

    private void make(int slot, int depth) {
        if (depth == 0) {
            leaf(slot);
            return;
        }
        make(slot, depth - 1);
        make(slot + 1, depth - 1);
        fields[0] = slot;
        fields[1] = slot + 1;
        Cells.require(mutator.allocate(slot, Kind.MUTABLE, fields, data));
    }

    private void clearStack(int depth) {
        for (int slot = WORK; slot < WORK + depth + 2; slot++) {
            mutator.copy(slot, Mutator.NULL);
        }
    }

    @Override
    public void keepArray(int words) {
        arrayWords = words;
        Cells.require(mutator.allocateMutable(ARRAY, 0, words));
        for (int index = 0; index < words / 2; index++) {
            mutator.storeData(ARRAY, index, index);
        }
    }

    @Override
    public long tally() {
        mutator.copy(WORK, KEPT);
        return count(WORK)
                + IntStream.range(0, arrayWords)
                        .mapToLong(index -> mutator.loadData(ARRAY, index))
                        .sum();
    }

    private long count(int slot) {
        if (mutator.same(slot, Mutator.NULL)) {
            return 0;
        }
        long nodes = 1;
        for (int child = 0; child < 2; child++) {
            mutator.load(slot + 1, slot, child);
            nodes += count(slot + 1);
        }
        mutator.copy(slot, Mutator.NULL);
        return nodes;
    }
}
