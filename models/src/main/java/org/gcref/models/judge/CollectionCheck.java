package org.gcref.models.judge;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.checkerframework.checker.nullness.qual.Nullable;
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
    private final Guarantees guarantees;
    private final GraphComparison before;

    /** Set for a minor collection whose layout is exact. */
    private final @Nullable Nursery nursery;

    private final @Nullable AgeCheck ages;
    private Optional<String> floating = Optional.empty();

    /**
     * Checks the heap as the collection begins.
     *
     * @param oldest the oldest generation that the collection covers
     * @param allocated the objects allocated since the last collection, if minor collections have an exact layout
     */
    CollectionCheck(RawHeap heap, Roots roots, Scope scope, int oldest, Guarantees guarantees, List<Node> allocated) {
        this.heap = heap;
        this.roots = roots;
        this.scope = scope;
        this.guarantees = guarantees;
        before = GraphComparison.walk(heap, roots, guarantees, node -> false);
        GraphComparison walked = before;
        ages = guarantees
                .aging()
                .map(aging -> new AgeCheck(aging, oldest, walked))
                .orElse(null);
        nursery = scope == Scope.MINOR && Layouts.isOrdered(guarantees.minorLayout())
                ? Nursery.read(heap, before.image(), roots, allocated)
                : null;
    }

    Scope scope() {
        return scope;
    }

    List<Node> live() {
        return before.live();
    }

    private long liveWords() {
        return before.fullWords();
    }

    /** Checks the heap as the collection ends. A cycle that ran beside the mutators may have left floating garbage. */
    Census finish(Layout layout, GarbageCheck garbage, boolean besideMutators) {
        Set<Layout> declared = scope == Scope.FULL ? guarantees.layouts() : Set.of(guarantees.minorLayout());
        if (!declared.contains(layout)) {
            throw Invariant.EXACT_LAYOUT.violated(
                    "the collection says that it left the layout " + layout + ", not one of " + declared);
        }
        return nursery != null ? finishMinor(layout, nursery) : finishWhole(layout, garbage, besideMutators);
    }

    private Census finishWhole(Layout layout, GarbageCheck garbage, boolean besideMutators) {
        long room = (long) Addresses.BASE + heap.words() - before.image().top();
        if (layout == Layout.ABANDONED_COPY && liveWords() <= room) {
            throw Invariant.EXACT_LAYOUT.violated(
                    "the copy was abandoned, though " + liveWords() + " live words fit in " + room);
        }
        // The placement comes first, while the nodes still have their old addresses.
        Placement placement =
                Layouts.isOrdered(layout) ? Layouts.place(layout, roots.nodes(), node -> true, room) : null;
        int[] fixed = layout == Layout.UNMOVED
                ? live().stream().mapToInt(Node::address).toArray()
                : new int[0];
        GraphComparison walk = GraphComparison.walk(heap, roots, guarantees, node -> true);
        if (scope == Scope.FULL) {
            floating = garbage.check(walk, besideMutators);
        }
        checkUnmoved(fixed);
        if (scope == Scope.FULL && guarantees.localHeaps()) {
            OwnerCheck.checkStickyEmptied(heap, roots, walk.live());
        }
        @Address int gap = layout == Layout.CONTIGUOUS ? walk.image().firstGap(heap) : Addresses.NULL;
        if (gap != Addresses.NULL) {
            throw Invariant.EXACT_LAYOUT.violated("the survivors should be contiguous, but there is a gap at " + gap);
        }
        if (ages != null) {
            ages.finish(heap, walk.image(), roots);
        }
        if (placement != null) {
            boolean slides = layout == Layout.SLIDING || layout == Layout.ABANDONED_COPY;
            if (layout == Layout.SLIDING) {
                checkOrder(placement.order());
            }
            checkPlacement(placement, slides ? Addresses.BASE : walk.image().origin(), layout);
        }
        return walk.census();
    }

    private Census finishMinor(Layout layout, Nursery young) {
        young.checkRemembered(roots);
        Predicate<Node> condemned = node -> young.contains(node.address());
        Placement placement = Layouts.place(layout, young.entries(), condemned, 0);
        GraphComparison walk = GraphComparison.walk(heap, roots, guarantees, condemned);
        Census census = walk.census();
        // A minor collection cannot know that an old object is dead, so what only such objects reach survives too.
        young.oldPointers().forEach(pointer -> walk.include(pointer.target(), pointer.read(heap), pointer::toString));
        @Address int end = checkPlacement(placement, young.oldEnd(), layout);
        if (walk.image().top() > end) {
            throw Invariant.NOTHING_EXTRA.violated("the survivors end at " + end + ", but there are objects up to "
                    + walk.image().top());
        }
        return census;
    }

    /** A piece of garbage that the collection has left though it was a full one. */
    Optional<String> floating() {
        return floating;
    }

    private void checkUnmoved(int[] addresses) {
        for (int index = 0; index < addresses.length; index++) {
            Node node = live().get(index);
            if (node.address() != addresses[index]) {
                throw Invariant.EXACT_LAYOUT.violated(
                        roots.describe(node) + " has moved from " + addresses[index] + " to " + node.address());
            }
        }
    }

    private void checkOrder(List<Node> order) {
        for (int position = 1; position < order.size(); position++) {
            if (order.get(position).address() < order.get(position - 1).address()) {
                throw Invariant.SLIDING_KEEPS_ORDER.violated(roots.describe(order.get(position)) + " has overtaken "
                        + roots.describe(order.get(position - 1)));
            }
        }
    }

    /** Compares addresses with a placement from {@code start}, and returns where it ends. */
    private @Address int checkPlacement(Placement placement, @Address int start, Layout layout) {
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
