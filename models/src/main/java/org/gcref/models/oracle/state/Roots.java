package org.gcref.models.oracle.state;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.reference.WeakReachability;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;

/** The reference's roots at one stop of the world, beside the collector's, and the names of paths from them. */
public final class Roots {
    private static final int LONGEST_PATH = 24;

    private final List<MutatorState> mutators;
    private final List<@Nullable Node> finalisable;
    private final List<Table> tables = new ArrayList<>();
    private final List<@Nullable Node> nodes = new ArrayList<>();

    /** Some roots: their names, what they stand for, and a way to read what the collector has in them now. */
    public record Table(IntFunction<String> names, List<@Nullable Node> nodes, Supplier<long[]> pointers) {}

    /**
     * The mutators' slots, then the roots that are no mutator's, and last the objects with finalisers. Those do not
     * count as alive, but must be whole in case they are queued.
     */
    public Roots(List<MutatorState> mutators, List<Table> shared, Table finalisers) {
        finalisable = finalisers.nodes();
        this.mutators = mutators;
        for (MutatorState mutator : mutators) {
            tables.add(new Table(mutator::nameOf, mutator.resolvedSlots(), () -> peekAll(mutator)));
        }
        tables.addAll(shared);
        tables.add(finalisers);
        for (Table table : tables) {
            nodes.addAll(table.nodes());
        }
    }

    private static long[] peekAll(MutatorState mutator) {
        long[] pointers = new long[mutator.slots()];
        Arrays.setAll(pointers, mutator.real()::peek);
        return pointers;
    }

    /** What the collector has in the roots now, in the order of {@link #nodes}. */
    public long[] pointers() {
        long[] all = new long[nodes.size()];
        int next = 0;
        for (Table table : tables) {
            long[] pointers = table.pointers().get();
            if (pointers.length != table.nodes().size()) {
                throw Invariant.CONTENTS_PRESERVED.violated("there are " + pointers.length + " roots like "
                        + table.names().apply(0) + ", and there should be "
                        + table.nodes().size());
            }
            System.arraycopy(pointers, 0, all, next, pointers.length);
            next += pointers.length;
        }
        return all;
    }

    public List<MutatorState> mutators() {
        return mutators;
    }

    /** What each root stands for: the slots by mutator, and then the others. */
    public List<@Nullable Node> nodes() {
        return nodes;
    }

    /** The same without the objects that are there for their finalisers. */
    public List<@Nullable Node> strong() {
        return nodes.subList(0, nodes.size() - finalisable.size());
    }

    public WeakReachability reachability() {
        return new WeakReachability(strong(), finalisable);
    }

    /** Names an object for a message, by its shortest path from a root and its shape. */
    public String describe(Node node) {
        return "object " + pathTo(node) + " (" + Header.describe(node.header()) + ")";
    }

    /** The nearest reachable object that passes a test. */
    Optional<Node> find(Predicate<Node> test) {
        return search(test, new HashMap<>()).map(path -> path.node);
    }

    /** Every reachable object with its path, breadth first. */
    public Map<Node, ObjectPath> paths() {
        Map<Node, ObjectPath> paths = new LinkedHashMap<>();
        search(node -> false, paths);
        return paths;
    }

    /** It leaves the nodes' marks alone, so a traversal may be under way. */
    private Optional<ObjectPath> search(Predicate<Node> test, Map<Node, ObjectPath> paths) {
        Queue<ObjectPath> queue = new ArrayDeque<>();
        BiConsumer<@Nullable ObjectPath, Integer> reach = (parent, index) -> {
            Node node = parent == null ? nodes.get(index) : parent.target(index);
            if (node != null && !paths.containsKey(node)) {
                ObjectPath path = new ObjectPath(node, parent, index);
                paths.put(node, path);
                queue.add(path);
            }
        };
        IntStream.range(0, nodes.size()).forEach(root -> reach.accept(null, root));
        while (!queue.isEmpty()) {
            ObjectPath path = queue.remove();
            if (test.test(path.node)) {
                return Optional.of(path);
            }
            path.fields().forEach(field -> reach.accept(path, field));
        }
        return Optional.empty();
    }

    /** The shortest path from a root. */
    public String pathTo(Node target) {
        return search(target::equals, new HashMap<>())
                .map(path -> path.spell(this::nameOf, LONGEST_PATH, LONGEST_PATH / 3, LONGEST_PATH / 3))
                .orElse("<unreachable>");
    }

    /** A path that is short enough for a picture. */
    public String label(ObjectPath path) {
        return path.spell(this::nameOf, 5, 0, 2);
    }

    public String nameOf(int root) {
        int index = root;
        for (Table table : tables) {
            if (index < table.nodes().size()) {
                return table.names().apply(index);
            }
            index -= table.nodes().size();
        }
        throw new IndexOutOfBoundsException(root);
    }
}
