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
     * Places the {@code condemned} objects that the roots reach. For a layout without an order only the set is meaningful.
     * Every node must have its address from before the collection.
     *
     * @param roots every pointer into the condemned objects from outside them, in the order of visiting them
     * @param room the free words above all objects
     */
    public static Placement place(
            Layout layout, List<? extends @Nullable Node> roots, Predicate<Node> condemned, long room) {
        return switch (layout) {
            case UNSPECIFIED, UNMOVED, CONTIGUOUS, BREADTH_FIRST ->
                new Placement(Liveness.trace(roots, condemned, false), false);
            case TAIL_FIRST -> new Placement(Liveness.trace(roots, condemned, true), false);
            case TAIL_COMPACTED -> new Placement(Liveness.trace(roots, condemned, true), true);
            case SLIDING -> copyThenSlide(Liveness.trace(roots, condemned, false), 0);
            case ABANDONED_COPY -> copyThenSlide(Liveness.trace(roots, condemned, false), room);
        };
    }

    /** Objects are copied to the top until one does not fit. Then all slide down, in the order in which they now lie. */
    private static Placement copyThenSlide(List<Node> breadthFirst, long room) {
        int copied = 0;
        for (long left = room;
                copied < breadthFirst.size() && breadthFirst.get(copied).size() <= left;
                copied++) {
            left -= breadthFirst.get(copied).size();
        }
        List<Node> order = new ArrayList<>(breadthFirst.subList(copied, breadthFirst.size()));
        order.sort(Comparator.comparingInt(Node::address));
        order.addAll(breadthFirst.subList(0, copied));
        return new Placement(order, false);
    }
}
