package org.gcref.models.judge;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Queue;
import java.util.function.BiConsumer;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.Header;

/** The reference's roots at one stop of the world, beside the collector's, and the names of paths from them. */
final class Roots {
    private static final int LONGEST_PATH = 24;

    private final List<CheckedMutator> mutators;
    private final List<@Nullable Node> nodes = new ArrayList<>();

    Roots(List<CheckedMutator> mutators) {
        this.mutators = mutators;
        for (CheckedMutator mutator : mutators) {
            nodes.addAll(mutator.resolvedSlots());
        }
    }

    List<CheckedMutator> mutators() {
        return mutators;
    }

    /** What each slot stands for, by mutator and then by slot. */
    List<@Nullable Node> nodes() {
        return nodes;
    }

    /** Names an object for a message, by its shortest path from a root and its shape. */
    String describe(Node node) {
        return "object " + pathTo(node) + " (" + Header.describe(node.header()) + ")";
    }

    /** The shortest path from a root. It leaves the nodes' marks alone, so a traversal may be under way. */
    String pathTo(Node target) {
        record Step(@Nullable Node parent, int index) {}
        IdentityHashMap<Node, Step> steps = new IdentityHashMap<>();
        Queue<Node> queue = new ArrayDeque<>();
        BiConsumer<@Nullable Node, Step> reach = (node, step) -> {
            if (node != null && steps.putIfAbsent(node, step) == null) {
                queue.add(node);
            }
        };
        for (int root = 0; root < nodes.size(); root++) {
            reach.accept(nodes.get(root), new Step(null, root));
        }
        while (!queue.isEmpty() && !steps.containsKey(target)) {
            Node node = queue.remove();
            for (int field = 0; field < node.pointers(); field++) {
                reach.accept(node.field(field), new Step(node, field));
            }
        }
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

    private String nameOf(int root) {
        int slot = root;
        for (CheckedMutator mutator : mutators) {
            if (slot < mutator.slots()) {
                return mutator.nameOf(slot);
            }
            slot -= mutator.slots();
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
        fields.forEach(field -> text.append('.').append(field));
        return text.toString();
    }
}
