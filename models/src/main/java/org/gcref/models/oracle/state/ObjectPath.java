package org.gcref.models.oracle.state;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;

/**
 * An object that the reference can reach, with its shortest path from a root.
 */
public final class ObjectPath {
    /** The pointers of a weak pointer, which count as its fields. */
    public static final int KEY = -2;

    public static final int VALUE = -1;

    public final Node node;
    public final @Nullable ObjectPath parent;
    public final int depth;

    /** Which pointer of the parent leads here, or else which root does. */
    private final int index;

    ObjectPath(Node node, @Nullable ObjectPath parent, int index) {
        this.node = node;
        this.parent = parent;
        this.index = index;
        depth = parent == null ? 0 : parent.depth + 1;
    }

    /** The numbers of its pointers. */
    public IntStream fields() {
        return node.kind() == Kind.WEAK ? IntStream.of(KEY, VALUE) : IntStream.range(0, node.pointers());
    }

    public @Nullable Node target(int field) {
        return field == KEY ? node.weakKey() : field == VALUE ? node.weakValue() : node.field(field);
    }

    /** The offset of one of a node's pointers from its header. */
    public static int offsetOf(Node node, int field) {
        return (field < 0 ? Header.WEAK_WORDS : 1 + node.dataWords()) + field;
    }

    public static String step(int field) {
        return field == KEY ? ".<key>" : field == VALUE ? ".<value>" : "." + field;
    }

    /** Spells the path. Of one with more than {@code longest} steps, only the first and the last few are given. */
    String spell(IntFunction<String> roots, int longest, int first, int last) {
        StringBuilder steps = new StringBuilder();
        ObjectPath at = this;
        for (ObjectPath above = parent; above != null; at = above, above = at.parent) {
            if (depth <= longest || at.depth <= first || at.depth > depth - last) {
                steps.insert(0, step(at.index));
            } else if (at.depth == first + 1) {
                steps.insert(0, ".<" + (depth - first - last) + (first == 0 ? "" : " more") + " steps>");
            }
        }
        return roots.apply(at.index) + steps;
    }
}
