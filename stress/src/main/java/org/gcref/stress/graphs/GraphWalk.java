package org.gcref.stress.graphs;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.gcref.models.oracle.heap.Census;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.HeapView;
import org.gcref.spec.Kind;
import org.gcref.spec.Region;
import org.gcref.spec.qual.Address;

/** Compares a stopped heap with a {@link Graph}. It needs a few words for each object, where the judges need many. */
final class GraphWalk {
    private final Graph graph;
    private final HeapView view;
    private final boolean mayDuplicate;

    /** The words in regions of objects. A freed object would still have its contents. */
    private final BitSet inUse = new BitSet();

    /** Where each object has been found first, or null; and which object each further copy is of. */
    private final int[] addresses;

    private final Map<Integer, Integer> duplicates = new HashMap<>();
    private final BitSet claimed = new BitSet();

    /** The copies that have been found, each as its object and its address. */
    private long[] queue;

    private int queued;

    GraphWalk(Graph graph, HeapView view, boolean mayDuplicate) {
        this.graph = graph;
        this.view = view;
        this.mayDuplicate = mayDuplicate;
        addresses = new int[graph.objects()];
        queue = new long[graph.objects()];
    }

    Census from(@Address int root) {
        view.regions().stream()
                .filter(region -> region.use() == Region.Use.OBJECTS)
                .forEach(region -> inUse.set(region.start(), region.end()));
        long words = 0;
        long[] distances = new long[Census.BUCKETS.size()];
        reach(graph.root(), root);
        for (int next = 0; next < queued; next++) {
            int object = (int) (queue[next] >> Integer.SIZE);
            // The casts: an entry of the queue is packed, and a view gives bare words.
            @Address int at = Addresses.of(queue[next]);
            long header = view.word(at);
            words += Header.size(header);
            for (int field = 0; field < graph.pointers(object); field++) {
                @Address int place = Header.fieldAddress(at, header, field);
                @Address int pointer = Header.isElided(header, field) ? place : Addresses.of(view.word(place));
                int target = graph.target(object, field);
                require((target == Graph.NULL) == (pointer == Addresses.NULL), object);
                if (target != Graph.NULL) {
                    distances[Census.bucket(at, reach(target, pointer))]++;
                }
            }
        }
        return new Census(
                queued - duplicates.size(),
                words,
                Arrays.stream(distances).boxed().toList());
    }

    /** Checks what a pointer leads to, and returns its address. */
    private @Address int reach(int object, @Address int pointer) {
        @Address int at = pointer;
        // The graph is loaded with no chain of indirections, and a collector only adds one to that.
        for (int hop = 0; hop < 2 && isInUse(at) && Header.isIndirection(view.word(at)); hop++) {
            at = Header.target(view.word(at));
        }
        require(isInUse(at), object);
        if (claimed.get(at)) {
            require(addresses[object] == at || duplicates.getOrDefault(at, Graph.NULL) == object, object);
            return at;
        }
        long shape = Header.object(Kind.IMMUTABLE, graph.pointers(object), graph.dataWords(object));
        require(Header.shape(view.word(at)) == shape, object);
        for (int word = 0; word < graph.dataWords(object); word++) {
            require(view.word(Header.dataAddress(at, word)) == Graph.datum(object, word), object);
        }
        claim(object, at);
        return at;
    }

    private boolean isInUse(@Address int address) {
        return address > 0 && inUse.get(address);
    }

    private void claim(int object, @Address int at) {
        claimed.set(at);
        if (addresses[object] == Addresses.NULL) {
            addresses[object] = at;
        } else {
            require(mayDuplicate, object);
            duplicates.put(at, object);
        }
        queue = queued < queue.length ? queue : Arrays.copyOf(queue, 2 * queued);
        queue[queued++] = (long) object << Integer.SIZE | at;
    }

    private static void require(boolean whole, int object) {
        if (!whole) {
            throw new IllegalStateException("object " + object + " of the graph is damaged");
        }
    }
}
