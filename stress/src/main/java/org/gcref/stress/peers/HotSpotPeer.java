package org.gcref.stress.peers;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.stress.graphs.Graph;
import org.gcref.stress.programs.GcBench;

/** A {@link PeerWorkload} in the JVM's own heap. */
final class HotSpotPeer {
    private HotSpotPeer() {}

    private static class Cell {
        @Nullable
        Object left;

        @Nullable
        Object right;
    }

    private static final class Node extends Cell {
        long datum;
    }

    private record Box(long datum) {}

    public static void main(String[] args) throws IOException {
        int runs = Integer.parseInt(args[2]);
        if (args[0].equals("graph")) {
            Graph graph = Graph.read(Path.of(args[1]));
            Object root = load(graph);
            time(runs, System::gc);
            System.out.println(tally(graph, root));
        } else {
            Trees trees = new Trees();
            time(runs, () -> {
                trees.forget();
                new GcBench(Integer.parseInt(args[1])).run(trees);
            });
            System.out.println(trees.tally());
        }
    }

    private static void time(int runs, Runnable work) {
        for (int run = 0; run < runs; run++) {
            long start = System.nanoTime();
            work.run();
            System.out.println(System.nanoTime() - start);
        }
    }

    private static Object load(Graph graph) {
        Object[] all = new Object[graph.objects()];
        Arrays.setAll(all, object -> allocate(object, graph.pointers(object), graph.dataWords(object)));
        for (int object = 0; object < all.length; object++) {
            for (int field = 0; field < graph.pointers(object); field++) {
                int target = graph.target(object, field);
                if (target != Graph.NULL) {
                    store(all[object], field, all[target]);
                }
            }
        }
        return all[graph.root()];
    }

    /** A dump has too many shapes for a class each. The others are arrays, with nulls for data beside pointers. */
    private static Object allocate(int object, int pointers, int dataWords) {
        if (pointers == 2 && dataWords == 1) {
            Node node = new Node();
            node.datum = Graph.datum(object, 0);
            return node;
        }
        if (pointers > 0) {
            return pointers == 2 && dataWords == 0 ? new Cell() : new Object[pointers + dataWords];
        }
        return dataWords == 1 ? new Box(Graph.datum(object, 0)) : data(object, dataWords);
    }

    private static long[] data(int object, int words) {
        long[] data = new long[words];
        Arrays.setAll(data, word -> Graph.datum(object, word));
        return data;
    }

    private static void store(Object holder, int field, Object value) {
        if (!(holder instanceof Cell cell)) {
            ((Object[]) holder)[field] = value;
        } else if (field == 0) {
            cell.left = value;
        } else {
            cell.right = value;
        }
    }

    private static @Nullable Object field(Object holder, int field) {
        return holder instanceof Cell cell ? (field == 0 ? cell.left : cell.right) : ((Object[]) holder)[field];
    }

    private static boolean hasItsData(Object found, int object) {
        return found instanceof long[] words
                ? Arrays.equals(words, data(object, words.length))
                : Graph.datum(object, 0)
                        == (found instanceof Node node ? node.datum : found instanceof Box box ? box.datum() : object);
    }

    /** The objects that are reached, as long as all is as it was built. */
    private static long tally(Graph graph, Object root) {
        @Nullable Object[] found = new Object[graph.objects()];
        int[] queue = new int[graph.objects()];
        int queued = 0;
        found[graph.root()] = root;
        queue[queued++] = graph.root();
        for (int next = 0; next < queued; next++) {
            Object holder = found[queue[next]];
            if (holder == null || !hasItsData(holder, queue[next])) {
                return 0;
            }
            for (int field = 0; field < graph.pointers(queue[next]); field++) {
                int target = graph.target(queue[next], field);
                if (target != Graph.NULL && found[target] == null) {
                    found[target] = field(holder, field);
                    queue[queued++] = target;
                } else if (!Objects.equals(field(holder, field), target == Graph.NULL ? null : found[target])) {
                    return 0;
                }
            }
        }
        return queued;
    }

    private static final class Trees implements GcBench.Client {
        private @Nullable Node kept;
        private long[] array = {};

        /** Each tree passes through here, so that the JIT cannot leave it unbuilt. */
        @SuppressWarnings("UnusedVariable")
        private volatile @Nullable Node latest;

        void forget() {
            kept = null;
            array = new long[0];
        }

        private void drop(Node tree) {
            latest = tree;
            latest = null;
        }

        @Override
        public void topDown(int depth, boolean keep) {
            Node tree = new Node();
            populate(tree, depth);
            kept = keep ? tree : kept;
            drop(tree);
        }

        private static void populate(Node node, int depth) {
            if (depth > 0) {
                Node left = new Node();
                Node right = new Node();
                node.left = left;
                node.right = right;
                populate(left, depth - 1);
                populate(right, depth - 1);
            }
        }

        @Override
        public void bottomUp(int depth) {
            drop(make(depth));
        }

        private static Node make(int depth) {
            Node left = depth == 0 ? null : make(depth - 1);
            Node right = depth == 0 ? null : make(depth - 1);
            Node node = new Node();
            node.left = left;
            node.right = right;
            return node;
        }

        @Override
        public void keepArray(int words) {
            array = new long[words];
            for (int index = 0; index < words / 2; index++) {
                array[index] = index;
            }
        }

        @Override
        public long tally() {
            return count(kept) + Arrays.stream(array).sum();
        }

        private static long count(@Nullable Object tree) {
            return tree instanceof Node node ? 1 + count(node.left) + count(node.right) : 0;
        }
    }
}
