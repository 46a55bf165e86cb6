package org.gcref.models.judge;

import java.util.List;
import org.gcref.reference.Layouts;
import org.gcref.reference.Node;
import org.gcref.reference.Placement;
import org.gcref.spec.Addresses;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Layout;
import org.gcref.spec.Scope;
import org.gcref.spec.qual.Address;

/** The checks around one collection: the same graph before and after, nothing extra, and the declared layout. */
final class CollectionCheck {
    private final RawHeap heap;
    private final Roots roots;
    private final Scope scope;
    private final GraphComparison before;

    /** Checks the heap as the collection begins. */
    CollectionCheck(RawHeap heap, Roots roots, Scope scope) {
        this.heap = heap;
        this.roots = roots;
        this.scope = scope;
        before = GraphComparison.walk(heap, roots, false);
    }

    Scope scope() {
        return scope;
    }

    List<Node> live() {
        return before.live();
    }

    long liveWords() {
        return before.fullWords();
    }

    /** Checks the heap as the collection ends. */
    Census finish(Layout layout, Guarantees guarantees) {
        GraphComparison walk = GraphComparison.walk(heap, roots, true);
        if (!guarantees.layouts().contains(layout)) {
            throw Invariant.EXACT_LAYOUT.violated(
                    "the collection says that it left the layout " + layout + ", not one of " + guarantees.layouts());
        }
        if (scope == Scope.FULL) {
            checkNothingExtra(walk);
        }
        if (layout != Layout.UNSPECIFIED) {
            checkPlacement(
                    Layouts.place(layout, roots.nodes(), node -> true),
                    walk.image().origin(),
                    layout);
        }
        return walk.census();
    }

    private void checkNothingExtra(GraphComparison walk) {
        @Address int extra = walk.firstUnpaired();
        if (extra != Addresses.NULL) {
            throw Invariant.NOTHING_EXTRA.violated(
                    Header.describe(heap.word(extra)) + ", at " + extra + ", is no live object and was kept");
        }
    }

    private void checkPlacement(Placement placement, @Address int start, Layout layout) {
        int offset = 0;
        for (int position = 0; position < placement.order().size(); position++) {
            Node node = placement.order().get(position);
            if (node.address() - start != offset) {
                throw Invariant.EXACT_LAYOUT.violated(roots.describe(node) + " is at offset " + (node.address() - start)
                        + ", but the " + layout + " layout puts it at " + offset);
            }
            if (Header.isTailElided(heap.word(node.address())) != placement.elidesTail(position)) {
                throw Invariant.EXACT_LAYOUT.violated(roots.describe(node) + " should have its tail "
                        + (placement.elidesTail(position) ? "elided" : "stored") + " in the " + layout + " layout");
            }
            offset += placement.size(position);
        }
    }
}
