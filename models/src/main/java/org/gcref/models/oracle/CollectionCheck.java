package org.gcref.models.oracle;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.invariants.AgeCheck;
import org.gcref.models.oracle.invariants.GraphComparison;
import org.gcref.models.oracle.invariants.LayoutCheck;
import org.gcref.models.oracle.invariants.NurseryCheck;
import org.gcref.models.oracle.invariants.OwnershipCheck;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.Layouts;
import org.gcref.reference.Liveness;
import org.gcref.reference.Node;
import org.gcref.reference.Placement;
import org.gcref.reference.WeakReachability;
import org.gcref.spec.Addresses;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Invariant;
import org.gcref.spec.Layout;
import org.gcref.spec.Scope;
import org.gcref.spec.qual.Address;

/** The checks around one collection: the same graph before and after, nothing extra, and the declared layout. */
final class CollectionCheck {
    private final OracleState oracle;
    private final RawHeap heap;
    private final Scope scope;
    private final boolean besideMutators;
    private final Guarantees guarantees;
    private final Roots rootsBefore;
    private final GraphComparison before;

    /** Set for a minor collection whose layout is exact. */
    private final @Nullable NurseryCheck nursery;

    private final @Nullable AgeCheck ages;

    /** Set as the collection ends, if there may be weak pointers or finalisers. */
    private @Nullable WeakReachability reachability;

    /** Those at the beginning, and then those at the end. */
    private Roots roots;

    private List<Node> live;
    private Optional<String> floating = Optional.empty();

    /**
     * Checks the heap as the collection begins.
     *
     * @param oldest the oldest generation that the collection covers
     * @param besideMutators whether this is the final stop of a concurrent cycle, which may leave floating garbage
     * @param allocated the objects allocated since the last collection, if minor collections have an exact layout
     */
    CollectionCheck(
            OracleState oracle, Roots roots, Scope scope, int oldest, boolean besideMutators, List<Node> allocated) {
        this.oracle = oracle;
        this.roots = roots;
        this.scope = scope;
        this.besideMutators = besideMutators;
        rootsBefore = roots;
        heap = oracle.heap();
        guarantees = oracle.guarantees();
        GraphComparison walked = GraphComparison.walk(heap, roots, guarantees);
        before = walked;
        live = walked.live();
        ages = guarantees
                .aging()
                .map(aging -> new AgeCheck(aging, oldest, walked))
                .orElse(null);
        nursery = scope == Scope.MINOR && Layouts.isOrdered(guarantees.minorLayout())
                ? NurseryCheck.read(heap, before.image(), roots, allocated)
                : null;
        oracle.garbage().collecting(roots, walked.image());
    }

    Scope scope() {
        return scope;
    }

    /** The objects that the heap must hold: as the collection begins, and once it has been checked, as it ends. */
    List<Node> live() {
        return live;
    }

    /** Something that the collection has left for later though it was a full one. */
    Optional<String> floating() {
        return floating;
    }

    /** Checks the heap as the collection ends. */
    Census finish(Layout layout) {
        Set<Layout> declared = scope == Scope.FULL ? guarantees.layouts() : Set.of(guarantees.minorLayout());
        if (!declared.contains(layout)) {
            throw Invariant.EXACT_LAYOUT.violated(
                    "the collection says that it left the layout " + layout + ", not one of " + declared);
        }
        if (oracle.references().matters()) {
            if (oracle.references().anySoft()) {
                oracle.softReferences().adopt(rootsBefore, live, () -> oracle.rootsOf(rootsBefore.mutators()));
            }
            WeakReachability known = oracle.references().reachability(rootsBefore, true);
            reachability = known;
            leftForLater(oracle.references().collected(known, live, roots, isExact()));
            roots = oracle.rootsOf(roots.mutators());
        }
        return nursery != null ? finishMinor(layout, nursery) : finishWhole(layout);
    }

    private boolean isExact() {
        return scope == Scope.FULL && !besideMutators && !oracle.garbage().isConservative();
    }

    private void leftForLater(Optional<String> dead) {
        floating = oracle.garbage().isConservative() ? floating : floating.or(() -> dead);
    }

    private GraphComparison walk(Predicate<Node> mayHaveMoved) {
        WeakReachability known = reachability;
        GraphComparison walk = GraphComparison.walk(heap, roots, guarantees, mayHaveMoved, node -> {
            Node key = node.weakKey();
            return known != null && key != null && known.hasLost(node.strength(), key);
        });
        if (known != null) {
            leftForLater(oracle.references().checkUncleared(known, walk.live(), roots));
        }
        live = List.copyOf(walk.live());
        oracle.hashes().compare(heap.view(), live, roots);
        return walk;
    }

    private Census finishWhole(Layout layout) {
        // The placement comes first, while the nodes still have their old addresses.
        Placement placement = Layouts.isOrdered(layout) ? place(layout) : null;
        int[] fixed = layout == Layout.UNMOVED
                ? before.live().stream().mapToInt(Node::address).toArray()
                : new int[0];
        GraphComparison walk = walk(node -> true);
        if (scope == Scope.FULL) {
            floating = oracle.garbage().check(walk, roots, besideMutators).or(() -> floating);
            oracle.collectedFully(roots, isExact());
        }
        layouts().checkUnmoved(before.live(), fixed);
        if (scope == Scope.FULL && guarantees.localHeaps()) {
            OwnershipCheck.checkStickyEmptied(heap, roots, walk.live());
        }
        if (ages != null) {
            ages.finish(
                    heap,
                    walk.image(),
                    roots,
                    reachability == null ? node -> true : new HashSet<>(live)::contains,
                    oracle.pins().besidePinned(walk.image()).or(oracle.hashes()::isHashed));
        }
        if (placement != null) {
            boolean slides = layout == Layout.SLIDING || layout == Layout.ABANDONED_COPY;
            if (layout == Layout.SLIDING) {
                layouts().checkOrder(placement.order());
            }
            layouts()
                    .checkPlacement(
                            placement, slides ? Addresses.BASE : walk.image().origin(), layout);
        }
        // A placement has shown as much already, unless it has left out what weak pointers and finalisers keep.
        if (layout == Layout.CONTIGUOUS || (Layouts.isOrdered(layout) && reachability != null)) {
            layouts().checkContiguous(walk.image());
        }
        return walk.census();
    }

    /** Null for a copy that was abandoned among the objects that have no defined order. */
    private @Nullable Placement place(Layout layout) {
        long room = (long) Addresses.BASE + heap.words() - before.image().top();
        if (layout == Layout.ABANDONED_COPY) {
            long liveWords = wordsOf(Liveness.live(roots.nodes()));
            if (liveWords <= room) {
                throw Invariant.EXACT_LAYOUT.violated(
                        "the copy was abandoned, though " + liveWords + " live words fit in " + room);
            }
            if (reachability != null
                    && wordsOf(Layouts.place(Layout.BREADTH_FIRST, rootsBefore.strong(), node -> true, 0)
                                    .order())
                            <= room) {
                return null;
            }
        }
        return Layouts.place(layout, rootsBefore.strong(), roots.nodes(), node -> true, room);
    }

    private static long wordsOf(List<Node> objects) {
        return objects.stream().mapToLong(Node::size).sum();
    }

    private Census finishMinor(Layout layout, NurseryCheck young) {
        young.checkRemembered(roots);
        Predicate<Node> condemned = node -> young.contains(node.address());
        Placement placement = Layouts.place(layout, young.entries(), condemned, 0);
        GraphComparison walk = walk(condemned);
        Census census = walk.census();
        // A minor collection cannot know that an old object is dead, so what only such objects reach survives too.
        young.oldPointers().forEach(pointer -> walk.include(pointer.target(), pointer.read(heap), pointer::toString));
        @Address int end = layouts().checkPlacement(placement, young.oldEnd(), layout);
        // What weak pointers and finalisers keep follows the placement.
        int extra = walk.unpaired().nextSetBit(Math.max(0, end - walk.image().origin()));
        if (walk.image().top() > end && (reachability == null || extra >= 0)) {
            throw Invariant.NOTHING_EXTRA.violated("the survivors end at " + end + ", but there are objects up to "
                    + walk.image().top());
        }
        return census;
    }

    private LayoutCheck layouts() {
        return new LayoutCheck(heap, roots);
    }
}
