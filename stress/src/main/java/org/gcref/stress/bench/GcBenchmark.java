package org.gcref.stress.bench;

import java.io.IOException;
import java.util.Map;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.HeapSize;
import org.gcref.spec.Heap;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** A whole run of {@link GcBench}, allocation included. */
public class GcBenchmark extends HeapBenchmark {
    /** The slots. Those from {@link #WORK} on are a stack. */
    private static final int KEPT = 0;

    private static final int ARRAY = 1;
    private static final int WORK = 2;

    @Param("0")
    public int depth;

    private @Nullable Opened opened;

    private record Opened(Heap heap, Trees trees) {}

    @Setup(Level.Trial)
    public void open() {
        Subject subject = subject();
        long words = new GcBench(depth).heapWords();
        Heap heap = open(subject, (int) Math.max(words, HeapSize.holding(subject.guarantees(), words / 4)));
        opened = new Opened(heap, new Trees(heap.attach(WORK + depth + 2)));
    }

    @Benchmark
    public void run() {
        new GcBench(depth).run(opened(opened).trees());
    }

    @TearDown(Level.Iteration)
    public void verifyAndDrop() throws IOException {
        Trees trees = opened(opened).trees();
        if (trees.tally() != new GcBench(depth).tally()) {
            throw new IllegalStateException("the tree or the array that GCBench keeps is damaged");
        }
        record(opened(opened).heap(), trees.mutator, Map.of());
        trees.mutator.copy(KEPT, Mutator.NULL);
        trees.mutator.copy(ARRAY, Mutator.NULL);
    }

    @TearDown(Level.Trial)
    public void close() {
        opened(opened).trees().mutator.close();
        opened(opened).heap().close();
    }

    private static final class Trees implements GcBench.Client {
        private final Mutator mutator;
        private final int[] fields = new int[2];
        private final long[] data = new long[1];
        private int arrayWords;

        Trees(Mutator mutator) {
            this.mutator = mutator;
        }

        private void leaf(int slot) {
            Tree.require(mutator.allocateMutable(slot, 2, 1));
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
            Tree.require(mutator.allocate(slot, Kind.MUTABLE, fields, data));
        }

        private void clearStack(int depth) {
            for (int slot = WORK; slot < WORK + depth + 2; slot++) {
                mutator.copy(slot, Mutator.NULL);
            }
        }

        @Override
        public void keepArray(int words) {
            arrayWords = words;
            Tree.require(mutator.allocateMutable(ARRAY, 0, words));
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
}
