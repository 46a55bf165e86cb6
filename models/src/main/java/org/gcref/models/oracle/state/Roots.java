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
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.FixedRoot;
import org.gcref.reference.Node;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.InvariantViolation;

/** The reference's roots at one stop of the world, beside the collector's, and the names of paths from them. */
public final class Roots {
    private static final int LONGEST_PATH = 24;

    private final List<MutatorState> mutators;
    private final List<@Nullable Node> finalisable;
    private final List<Table> tables = new ArrayList<>();
    private final List<@Nullable Node> nodes = new ArrayList<>();

    /**
     * Some roots: their names, what they stand for, and a way to read what the collector has in them now.
     *
     * @param holds for roots that no collection can update, the invariant that keeps their objects in place
     */
    public record Table(
            IntFunction<String> names,
            List<@Nullable Node> nodes,
            Supplier<long[]> pointers,
            @Nullable Invariant holds) {
        public Table(IntFunction<String> names, List<@Nullable Node> nodes, Supplier<long[]> pointers) {
            this(names, nodes, pointers, null);
        }

        public static Table fixed(String what, List<FixedRoot> roots, Invariant holds) {
            List<@Nullable Node> nodes = new ArrayList<>();
            roots.forEach(root -> nodes.add(Node.resolve(root.object())));
            return new Table(
                    index -> "<" + what + " " + (index + 1) + ">",
                    nodes,
                    () -> roots.stream().mapToLong(FixedRoot::address).toArray(),
                    holds);
        }
    }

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
        for (MutatorState mutator : mutators) {
            if (!mutator.raw.objects().isEmpty()) {
                tables.add(Table.fixed(
                        "ambiguous root of " + mutator.name() + ", number",
                        List.copyOf(mutator.raw.objects().values()),
                        Invariant.AMBIGUOUS_ROOTS_HOLD));
            }
        }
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

    public List<@Nullable Node> finalisable() {
        return finalisable;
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
        return inTable(root, (table, index) -> table.names().apply(index));
    }

    /** A violation that was found at a root, under the name of the invariant that holds that kind of root if it has one. */
    public InvariantViolation renamed(int root, InvariantViolation found) {
        return inTable(root, (table, index) -> {
            Invariant holds = table.holds();
            return holds == null ? found : holds.violated(String.valueOf(found.getMessage()));
        });
    }

    private <T> T inTable(int root, BiFunction<Table, Integer, T> use) {
        int index = root;
        for (Table table : tables) {
            if (index < table.nodes().size()) {
                return use.apply(table, index);
            }
            index -= table.nodes().size();
        }
        throw new IndexOutOfBoundsException(root);
    }
}
