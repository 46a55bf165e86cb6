package org.gcref.stress.bench;

import java.io.IOException;
import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.HeapSize;
import org.gcref.spec.Addresses;
import org.gcref.spec.Heap;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.stress.programs.Tree;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** One full collection of a live {@link Tree}.  */
public class TreeBenchmark extends HeapBenchmark {
    @Param("0")
    public int depth;

    @Param("NONE")
    public Garbage garbage = Garbage.NONE;

    /** The share of the heap that the tree takes. */
    @Param("0")
    public double residency;

    private @Nullable Opened opened;

    private record Opened(Heap heap, Mutator mutator, Tree tree, long garbageWords) {}

    @Setup(Level.Trial)
    public void open() {
        Subject subject = subject();
        long live = Tree.nodes(depth) * Tree.NODE_WORDS;
        int words = (int) Math.min(
                Addresses.MAX_HEAP_WORDS,
                Math.max(Math.round(live / residency), HeapSize.holding(subject.guarantees(), live)));
        Heap heap = open(subject, words);
        Mutator mutator = heap.attach(Tree.slots(depth));
        long garbageWords = subject.guarantees().shareOf(words) - live;
        Tree tree = new Tree(mutator, depth);
        opened = new Opened(heap, mutator, tree, garbageWords);
        tree.build(0);
    }

    @Setup(Level.Iteration)
    public void litter() {
        if (garbage == Garbage.AFTER) {
            opened(opened).tree().litter(opened(opened).garbageWords() / Tree.NODE_WORDS);
        } else if (garbage == Garbage.BETWEEN) {
            opened(opened).mutator().copy(0, Mutator.NULL);
            opened(opened).mutator().collect(Scope.FULL);
            opened(opened).tree().build((int) (opened(opened).garbageWords() / Tree.nodes(depth)));
        }
    }

    @Benchmark
    public void collect() {
        opened(opened).mutator().collect(Scope.FULL);
    }

    @TearDown(Level.Iteration)
    public void recordStatistics() throws IOException {
        record(opened(opened).heap(), opened(opened).mutator(), Map.of());
    }

    @TearDown(Level.Trial)
    public void verifyAndClose() {
        opened(opened).tree().verify();
        opened(opened).mutator().close();
        opened(opened).heap().close();
    }
}
