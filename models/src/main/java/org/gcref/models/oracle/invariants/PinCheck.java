package org.gcref.models.oracle.invariants;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.gcref.models.oracle.heap.HeapImage;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.FixedRoot;
import org.gcref.reference.Node;
import org.gcref.reference.Pins;
import org.gcref.spec.Invariant;
import org.gcref.spec.Region;

/** The pins (PINS-HOLD). Each is a root at the address that was pinned, so a walk shows if its object has left that. */
public final class PinCheck {
    private final RawHeap heap;
    private final Pins pins = new Pins();

    /** Those that some thread is taking off at this moment. */
    private final Pins claimed = new Pins();

    public PinCheck(RawHeap heap) {
        this.heap = heap;
    }

    /** Says whether it is the object's first. */
    public boolean pinned(FixedRoot object) {
        pins.pin(object);
        return pins.count(object) == 1;
    }

    /** Claims a pin for an unpin that is about to begin, if one is left. */
    public boolean claim(FixedRoot object) {
        boolean left = pins.count(object) > claimed.count(object);
        if (left) {
            claimed.pin(object);
        }
        return left;
    }

    public void release(FixedRoot object, boolean unpinned) {
        claimed.unpin(object);
        if (unpinned) {
            pins.unpin(object);
        }
    }

    public List<FixedRoot> objects() {
        return pins.roots();
    }

    /** Compares the collector's counts with these, while the world is stopped. */
    public void compare() {
        Map<Integer, Long> counts = new TreeMap<>();
        heap.view().pins().forEach(entry -> counts.merge(entry.pointer(), entry.number(), Long::sum));
        objects().forEach(root -> counts.merge(root.address(), -pins.count(root), Long::sum));
        counts.forEach((address, excess) -> {
            if (excess != 0) {
                throw Invariant.PINS_HOLD.violated(
                        "the heap has " + Math.abs(excess) + (Math.abs(excess) == 1 ? " pin" : " pins")
                                + (excess > 0 ? " too many" : " too few") + " at " + address);
            }
        });
    }

    /** Whether an object is in one region with a pinned one, and so may have been kept in place with it. */
    public Predicate<Node> besidePinned(HeapImage image) {
        Set<Region> held = new HashSet<>();
        objects().forEach(root -> held.add(image.regionAt(root.address())));
        return node -> !held.isEmpty() && held.contains(image.regionAt(node.address()));
    }

    public Roots.Table table() {
        return Roots.Table.fixed("pin", objects(), Invariant.PINS_HOLD);
    }
}
