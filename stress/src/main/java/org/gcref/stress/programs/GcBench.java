package org.gcref.stress.programs;

import java.util.Map;
import org.gcref.models.program.generate.HeapSize;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Mutator;

/**
 * The workload of Ellis, Kovac and Boehm's GCBench. After one tree that stretches the heap, it keeps a tree and an array
 * while it builds and drops trees of every other depth, from the top down and from the bottom up.
 *
 * @param depth that of the first tree, counted in edges. The original's is 18.
 */
public record GcBench(int depth) implements Program {
    private static final int SMALLEST_DEPTH = 4;

    /** The trees and the array of one heap. Each tree has nodes of two pointers and a data word. */
    public interface Client {
        /** Builds a tree by storing new children in their parents, and keeps it or drops it. */
        void topDown(int depth, boolean keep);

        /** Builds a tree from its leaves up, and drops it. */
        void bottomUp(int depth);

        /** Allocates and keeps an array, and fills the first half, each word with its index. */
        void keepArray(int words);

        /** The nodes of the kept tree, plus the sum of the array. */
        long tally();
    }

    private static int nodes(int depth) {
        return (2 << depth) - 1;
    }

    private int arrayWords() {
        return (int) ((500_000L << depth) >> 18);
    }

    /** Four times the first tree: 64 MB at the original's depth. It is at least 16 MB, which a JVM needs for itself. */
    public long heapWords() {
        return Math.max(1 << 21, 4L * Tree.NODE_WORDS * (2 << depth));
    }

    @Override
    public int heapWords(Guarantees guarantees) {
        return (int) Math.max(heapWords(), HeapSize.holding(guarantees, heapWords() / 4));
    }

    @Override
    public String name() {
        return "gcbench";
    }

    @Override
    public int slots() {
        return GcBenchClient.WORK + depth + 2;
    }

    @Override
    public Run prepare(Mutator mutator, Meter meter) {
        Client client = new GcBenchClient(mutator);
        return new Run() {
            @Override
            public void run() {
                GcBench.this.run(client);
            }

            @Override
            public Map<String, Number> check() {
                Cells.expect("the tally of what GCBench keeps", client.tally(), tally());
                return Map.of();
            }
        };
    }

    public void run(Client client) {
        client.bottomUp(depth);
        client.topDown(depth - 2, true);
        client.keepArray(arrayWords());
        for (int small = SMALLEST_DEPTH; small <= depth - 2; small += 2) {
            int trees = 2 * nodes(depth) / nodes(small);
            for (int tree = 0; tree < trees; tree++) {
                client.topDown(small, false);
            }
            for (int tree = 0; tree < trees; tree++) {
                client.bottomUp(small);
            }
        }
    }

    /** What a client's tally must be after a run. */
    public long tally() {
        long filled = arrayWords() / 2;
        return nodes(depth - 2) + filled * (filled - 1) / 2;
    }

    /** The objects that a run allocates. */
    public long objects() {
        long objects = 1L + nodes(depth) + nodes(depth - 2);
        for (int small = SMALLEST_DEPTH; small <= depth - 2; small += 2) {
            objects += 2L * (2 * nodes(depth) / nodes(small)) * nodes(small);
        }
        return objects;
    }
}
