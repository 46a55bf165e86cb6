package org.gcref.models.oracle.invariants;

import java.util.List;
import org.gcref.models.oracle.heap.HeapImage;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.Node;
import org.gcref.reference.Placement;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Layout;
import org.gcref.spec.qual.Address;

/** EXACT-LAYOUT and SLIDING-KEEPS-ORDER, once a walk has given the nodes their new addresses. */
public record LayoutCheck(RawHeap heap, Roots roots) {
    public void checkContiguous(HeapImage image) {
        @Address int gap = image.firstGap();
        if (gap != Addresses.NULL) {
            throw Invariant.EXACT_LAYOUT.violated("the survivors should be contiguous, but there is a gap at " + gap);
        }
    }

    public void checkUnmoved(List<Node> objects, int[] addresses) {
        for (int index = 0; index < addresses.length; index++) {
            Node node = objects.get(index);
            if (node.address() != addresses[index]) {
                throw Invariant.EXACT_LAYOUT.violated(
                        roots.describe(node) + " has moved from " + addresses[index] + " to " + node.address());
            }
        }
    }

    public void checkOrder(List<Node> order) {
        for (int position = 1; position < order.size(); position++) {
            if (order.get(position).address() < order.get(position - 1).address()) {
                throw Invariant.SLIDING_KEEPS_ORDER.violated(roots.describe(order.get(position)) + " has overtaken "
                        + roots.describe(order.get(position - 1)));
            }
        }
    }

    /** Compares addresses with a placement from {@code start}, and returns where it ends. */
    public @Address int checkPlacement(Placement placement, @Address int start, Layout layout) {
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
        return Addresses.plus(start, offset);
    }
}
