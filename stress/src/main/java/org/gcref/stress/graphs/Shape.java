package org.gcref.stress.graphs;

import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.ObjIntConsumer;

/** The generated graphs. The last four, and {@link #LISTS}, are shapes of Himmelstrup's benchmark programs. */
public enum Shape {
    /** Each node has one data word and two pointers. */
    TREE("a binary tree", (graph, objects) -> completeTree(graph, 1, objects)),
    LISTS("64 long lists of boxed integers", Shape::lists),
    RANDOM("a randomly linked graph", Shape::random),
    ALLOCATE("one list whose cells share an element", Shape::sharingList),
    BINTREE("a binary tree with leaves of one word", (graph, objects) -> tree(graph, objects, 1, 1)),
    BUSH("a four-way tree", (graph, objects) -> tree(graph, objects, 1, 1, 1, 1)),
    IMBALANCED("a Fibonacci tree", (graph, objects) -> tree(graph, objects, 1, 2));

    private static final int LIST_COUNT = 64;
    private static final int CHAINS = 1024;

    private final String description;

    @SuppressWarnings("ImmutableEnumChecker") // Each is a static method.
    private final ObjIntConsumer<Graph.Builder> maker;

    Shape(String description, ObjIntConsumer<Graph.Builder> maker) {
        this.description = description;
        this.maker = maker;
    }

    public String description() {
        return description;
    }

    /** A graph of about this many objects. It is the same every time. */
    public Graph of(int objects) {
        Graph.Builder graph = new Graph.Builder();
        maker.accept(graph, objects);
        return graph.build();
    }

    private static int completeTree(Graph.Builder graph, long node, int nodes) {
        return node > nodes
                ? Graph.NULL
                : graph.add(1, completeTree(graph, 2 * node, nodes), completeTree(graph, 2 * node + 1, nodes));
    }

    private static void lists(Graph.Builder graph, int objects) {
        int outer = Graph.NULL;
        for (int list = 0; list < LIST_COUNT; list++) {
            int inner = Graph.NULL;
            for (int cell = objects / (2 * LIST_COUNT); cell > 0; cell--) {
                inner = graph.add(0, graph.add(1), inner);
            }
            outer = graph.add(0, inner, outer);
        }
    }

    /** Each node points to any earlier one, and joins any of the chains that keep them all alive. */
    private static void random(Graph.Builder graph, int objects) {
        SplittableRandom random = new SplittableRandom(1);
        int[] heads = new int[Math.min(CHAINS, (objects + 1) / 2)];
        Arrays.fill(heads, Graph.NULL);
        for (int node = 0; node < objects - heads.length; node++) {
            int chain = random.nextInt(heads.length);
            heads[chain] = graph.add(1, node == 0 ? Graph.NULL : random.nextInt(node), heads[chain]);
        }
        int spine = Graph.NULL;
        for (int head : heads) {
            spine = graph.add(1, head, spine);
        }
    }

    private static void sharingList(Graph.Builder graph, int objects) {
        int element = graph.add(1);
        int list = graph.add(0);
        for (int cell = Math.max(1, objects - 2); cell > 0; cell--) {
            list = graph.add(0, element, list);
        }
    }

    /** The tallest tree within the size whose branches have children that are lower by these {@code drops}. */
    private static void tree(Graph.Builder graph, int objects, int... drops) {
        int height = 1;
        while (size(height + 1, drops) <= objects) {
            height++;
        }
        grow(graph, height, drops);
    }

    private static long size(int height, int[] drops) {
        long[] sizes = new long[height + 1];
        Arrays.fill(sizes, 1);
        for (int below = 1; below <= height; below++) {
            for (int drop : drops) {
                sizes[below] += sizes[Math.max(0, below - drop)];
            }
        }
        return sizes[height];
    }

    private static int grow(Graph.Builder graph, int height, int[] drops) {
        int[] children = new int[height > 0 ? drops.length : 0];
        Arrays.setAll(children, child -> grow(graph, height - drops[child], drops));
        return graph.add(0, children);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
