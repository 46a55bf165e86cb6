package org.gcref.reference;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Layout;

/** Where each {@link Layout} puts the survivors of a collection. */
public final class Layouts {
    private Layouts() {}

    /** Whether a layout puts the survivors back to back in a defined order. */
    public static boolean isOrdered(Layout layout) {
        return layout != Layout.UNSPECIFIED && layout != Layout.UNMOVED && layout != Layout.CONTIGUOUS;
    }

    /**
     * Places the {@code condemned} objects that the roots reach. For a layout without an order only the set is
     * meaningful. Every node must have its address from before the collection.
     *
     * @param roots every pointer into the condemned objects from outside them, in the order of visiting them
     * @param room the free words above all objects
     */
    public static Placement place(
            Layout layout, List<? extends @Nullable Node> roots, Predicate<Node> condemned, long room) {
        return place(layout, roots, roots, condemned, room);
    }

    /**
     * The same where there are weak pointers and finalisers. What only they keep slides with the rest, but is left out
     * of the order of a copy.
     *
     * @param withFinalisable the roots, and the objects with finalisers too
     */
    public static Placement place(
            Layout layout,
            List<? extends @Nullable Node> roots,
            List<? extends @Nullable Node> withFinalisable,
            Predicate<Node> condemned,
            long room) {
        return switch (layout) {
            case UNSPECIFIED, UNMOVED, CONTIGUOUS, BREADTH_FIRST ->
                new Placement(Liveness.trace(roots, condemned, false, false), false);
            case TAIL_FIRST -> new Placement(Liveness.trace(roots, condemned, true, false), false);
            case TAIL_COMPACTED -> new Placement(Liveness.trace(roots, condemned, true, false), true);
            case SLIDING -> copyThenSlide(List.of(), Liveness.trace(withFinalisable, condemned, false, true), 0);
            case ABANDONED_COPY ->
                copyThenSlide(
                        Liveness.trace(roots, condemned, false, false),
                        Liveness.trace(withFinalisable, condemned, false, true),
                        room);
        };
    }

    /**
     * Objects are copied to the top until one does not fit. Then all slide down, in the order in which they now lie.
     */
    private static Placement copyThenSlide(List<Node> breadthFirst, List<Node> survivors, long room) {
        int copied = 0;
        for (long left = room;
                copied < breadthFirst.size() && breadthFirst.get(copied).size() <= left;
                copied++) {
            left -= breadthFirst.get(copied).size();
        }
        NodeSet copies = new NodeSet();
        breadthFirst.subList(0, copied).forEach(copies::add);
        List<Node> order = new ArrayList<>(survivors);
        order.removeIf(copies::contains);
        order.sort(Comparator.comparingInt(Node::address));
        order.addAll(breadthFirst.subList(0, copied));
        return new Placement(order, false);
    }
}
