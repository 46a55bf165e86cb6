package org.gcref.stress.graphs;

import java.util.Arrays;
import org.gcref.models.judge.Census;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.HeapView;
import org.gcref.spec.Kind;
import org.gcref.spec.qual.Address;

/** Compares a stopped heap with a {@link Graph}. It needs a few words for each object, where the judges need many. */
final class GraphWalk {
    private final Graph graph;
    private final HeapView view;

    /** Where each object has been found first, or null. */
    private final long[] addresses;

    private final int[] queue;
    private int queued;

    GraphWalk(Graph graph, HeapView view) {
        this.graph = graph;
        this.view = view;
        addresses = new long[graph.objects()];
        queue = new int[graph.objects()];
    }

    Census from(@Address int root) {
        long words = 0;
        long[] distances = new long[Census.BUCKETS.size()];
        reach(graph.root(), root);
        for (int next = 0; next < queued; next++) {
            int object = queue[next];
            @Address int at = Addresses.of(addresses[object]);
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
        return new Census(queued, words, Arrays.stream(distances).boxed().toList());
    }

    /** Checks what a pointer leads to, which may be a duplicate, and returns its address. */
    private @Address int reach(int object, @Address int pointer) {
        @Address int at = pointer;
        while (Header.isIndirection(view.word(at))) {
            at = Header.target(view.word(at));
        }
        if (addresses[object] != at) {
            long shape = Header.object(Kind.IMMUTABLE, graph.pointers(object), graph.dataWords(object));
            require(Header.shape(view.word(at)) == shape, object);
            for (int word = 0; word < graph.dataWords(object); word++) {
                require(view.word(Header.dataAddress(at, word)) == Graph.datum(object, word), object);
            }
        }
        if (addresses[object] == Addresses.NULL) {
            addresses[object] = at;
            queue[queued++] = object;
        }
        return at;
    }

    private static void require(boolean whole, int object) {
        if (!whole) {
            throw new IllegalStateException("object " + object + " of the graph is damaged");
        }
    }
}
