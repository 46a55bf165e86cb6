package org.gcref.models.judge;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Mortality;
import org.gcref.reference.Node;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;

/** The reference's roots at one stop of the world, beside the collector's, and the names of paths from them. */
final class Roots {
    private static final int LONGEST_PATH = 24;

    /** The steps of a path through a weak pointer. */
    static final int KEY = -1;

    static final int VALUE = -2;

    private final List<CheckedMutator> mutators;
    private final List<@Nullable Node> finalisable;
    private final List<Table> tables = new ArrayList<>();
    private final List<@Nullable Node> nodes = new ArrayList<>();

    /** Some roots: their names, what they stand for, and a way to read what the collector has in them now. */
    record Table(IntFunction<String> names, List<@Nullable Node> nodes, Supplier<long[]> pointers) {}

    /**
     * The mutators' slots, then the roots that are no mutator's, and last the objects with finalisers. Those do not
     * count as alive, but must be whole in case they are queued.
     */
    Roots(List<CheckedMutator> mutators, List<Table> shared, Table finalisers) {
        finalisable = finalisers.nodes();
        this.mutators = mutators;
        for (CheckedMutator mutator : mutators) {
            tables.add(new Table(mutator::nameOf, mutator.resolvedSlots(), () -> peekAll(mutator)));
        }
        tables.addAll(shared);
        tables.add(finalisers);
        for (Table table : tables) {
            nodes.addAll(table.nodes());
        }
    }

    private static long[] peekAll(CheckedMutator mutator) {
        long[] pointers = new long[mutator.slots()];
        Arrays.setAll(pointers, mutator.real()::peek);
        return pointers;
    }

    /** What the collector has in the roots now, in the order of {@link #nodes}. */
    long[] pointers() {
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

    List<CheckedMutator> mutators() {
        return mutators;
    }

    /** What each root stands for: the slots by mutator, and then the others. */
    List<@Nullable Node> nodes() {
        return nodes;
    }

    /** The same without the objects that are there for their finalisers. */
    List<@Nullable Node> strong() {
        return nodes.subList(0, nodes.size() - finalisable.size());
    }

    Mortality mortality() {
        return new Mortality(strong(), finalisable);
    }

    /** Names an object for a message, by its shortest path from a root and its shape. */
    String describe(Node node) {
        return "object " + pathTo(node) + " (" + Header.describe(node.header()) + ")";
    }

    private record Step(@Nullable Node parent, int index) {}

    /** The nearest reachable object that passes a test. */
    Optional<Node> find(Predicate<Node> test) {
        return search(test, new HashMap<>());
    }

    /**
     * Breadth first, noting how each object is reached. It leaves the nodes' marks alone, so a traversal may be under
     * way.
     */
    private Optional<Node> search(Predicate<Node> test, Map<Node, Step> steps) {
        Queue<Node> queue = new ArrayDeque<>();
        BiConsumer<@Nullable Node, Step> reach = (node, step) -> {
            if (node != null && steps.putIfAbsent(node, step) == null) {
                queue.add(node);
            }
        };
        for (int root = 0; root < nodes.size(); root++) {
            reach.accept(nodes.get(root), new Step(null, root));
        }
        while (!queue.isEmpty()) {
            Node node = queue.remove();
            if (test.test(node)) {
                return Optional.of(node);
            }
            for (int field = 0; field < node.pointers(); field++) {
                reach.accept(node.field(field), new Step(node, field));
            }
            reach.accept(node.weakKey(), new Step(node, KEY));
            reach.accept(node.weakValue(), new Step(node, VALUE));
        }
        return Optional.empty();
    }

    /** The shortest path from a root. */
    String pathTo(Node target) {
        Map<Node, Step> steps = new HashMap<>();
        search(target::equals, steps);
        List<Integer> fields = new ArrayList<>();
        for (Step step = steps.get(target); step != null; ) {
            Node parent = step.parent();
            if (parent == null) {
                Collections.reverse(fields);
                return nameOf(step.index()) + spell(fields);
            }
            fields.add(step.index());
            step = steps.get(parent);
        }
        return "<unreachable>";
    }

    String nameOf(int root) {
        int index = root;
        for (Table table : tables) {
            if (index < table.nodes().size()) {
                return table.names().apply(index);
            }
            index -= table.nodes().size();
        }
        throw new IndexOutOfBoundsException(root);
    }

    private static String spell(List<Integer> fields) {
        if (fields.size() > LONGEST_PATH) {
            int keep = LONGEST_PATH / 3;
            return spell(fields.subList(0, keep)) + ".<" + (fields.size() - 2 * keep) + " more steps>"
                    + spell(fields.subList(fields.size() - keep, fields.size()));
        }
        StringBuilder text = new StringBuilder();
        fields.forEach(field -> text.append(step(field)));
        return text.toString();
    }

    static String step(int field) {
        return field == KEY ? ".<key>" : field == VALUE ? ".<value>" : "." + field;
    }
}
