package org.gcref.reference;

import java.util.List;
import java.util.function.Predicate;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Layout;

/** Where each {@link Layout} puts the survivors of a collection. */
public final class Layouts {
    private Layouts() {}

    /**
     * Places the {@code condemned} objects that the roots reach. For an unspecified layout only the set is meaningful.
     *
     * @param roots every pointer into the condemned objects from outside them, in the order of visiting them
     */
    public static Placement place(Layout layout, List<? extends @Nullable Node> roots, Predicate<Node> condemned) {
        return switch (layout) {
            case UNSPECIFIED, BREADTH_FIRST -> new Placement(Liveness.trace(roots, condemned, false), false);
            case TAIL_FIRST -> new Placement(Liveness.trace(roots, condemned, true), false);
            case TAIL_COMPACTED -> new Placement(Liveness.trace(roots, condemned, true), true);
        };
    }
}
