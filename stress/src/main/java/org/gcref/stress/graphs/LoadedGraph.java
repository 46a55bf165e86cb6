package org.gcref.stress.graphs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.program.generate.HeapSize;
import org.gcref.spec.Addresses;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;

/** A {@link Graph} in a collector's heap, held by a mutator of its own. */
public final class LoadedGraph implements AutoCloseable {
    /** The slots: the object in hand, which ends as the root; a table of all objects; and the next one's fields. */
    private static final int IN_HAND = 0;

    private static final int TABLE = 1;
    private static final int FIELDS = 2;

    private final Graph graph;
    private final Heap heap;
    private final Mutator mutator;

    private LoadedGraph(Graph graph, Heap heap, Mutator mutator) {
        this.graph = graph;
        this.heap = heap;
        this.mutator = mutator;
    }

    /** A heap of five times the graph's size, or more if this collector needs that to load it. */
    public static int heapWords(Graph graph, Guarantees guarantees) {
        long needed = HeapSize.holding(guarantees, graph.words() + 2L * graph.objects() + 1);
        return (int) Math.min(Addresses.MAX_HEAP_WORDS, Math.max(5 * graph.words(), 5 * needed / 4));
    }

    /**
     * Allocates the objects in their order. A pointer to a later one goes through a thunk, which a collection removes.
     *
     * @param progress hears of each object
     */
    public static LoadedGraph load(Graph graph, Heap heap, Runnable progress) {
        int widest =
                IntStream.range(0, graph.objects()).map(graph::pointers).max().orElse(0);
        LoadedGraph loaded = new LoadedGraph(graph, heap, heap.attach(FIELDS + widest + 1));
        Mutator mutator = loaded.mutator;
        require(mutator.allocateMutable(TABLE, graph.objects(), 0));
        for (int object = 0; object < graph.objects(); object++) {
            loaded.allocate(object);
            progress.run();
        }
        IntStream.range(TABLE, mutator.slots()).forEach(slot -> mutator.copy(slot, Mutator.NULL));
        return loaded;
    }

    private void allocate(int object) {
        int[] fields = new int[graph.pointers(object)];
        Arrays.setAll(fields, field -> fetch(graph.target(object, field), FIELDS + field));
        long[] data = new long[graph.dataWords(object)];
        Arrays.setAll(data, word -> Graph.datum(object, word));
        require(mutator.allocate(IN_HAND, Kind.IMMUTABLE, fields, data));
        mutator.load(FIELDS, TABLE, object);
        if (!mutator.same(FIELDS, Mutator.NULL)) {
            mutator.update(FIELDS, IN_HAND);
        }
        mutator.store(TABLE, object, IN_HAND);
    }

    private int fetch(int target, int slot) {
        if (target == Graph.NULL) {
            return Mutator.NULL;
        }
        mutator.load(slot, TABLE, target);
        if (mutator.same(slot, Mutator.NULL)) {
            require(mutator.allocate(slot, Kind.THUNK, new int[0], new long[0]));
            mutator.store(TABLE, target, slot);
        }
        return slot;
    }

    private static void require(boolean allocated) {
        if (!allocated) {
            throw new IllegalStateException("the graph does not fit in the heap");
        }
    }

    public Mutator mutator() {
        return mutator;
    }

    /** Reads the whole graph back from the heap's words, and throws unless it is as it was built. */
    public Census verify(Guarantees guarantees) {
        List<Census> found = new ArrayList<>();
        mutator.inspect(() ->
                found.add(new GraphWalk(graph, heap.view(), guarantees.duplicates()).from(mutator.peek(IN_HAND))));
        return found.get(0);
    }

    @Override
    public void close() {
        mutator.close();
        heap.close();
    }
}
