package org.gcref.models.oracle;

import java.util.ArrayList;
import java.util.List;
import org.checkerframework.checker.nullness.qual.MonotonicNonNull;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.invariants.GarbageCheck;
import org.gcref.models.oracle.invariants.GraphComparison;
import org.gcref.models.oracle.invariants.HashCheck;
import org.gcref.models.oracle.invariants.LocalHeapCheck;
import org.gcref.models.oracle.invariants.PinCheck;
import org.gcref.models.oracle.invariants.ShareCheck;
import org.gcref.models.oracle.invariants.SoftReferenceCheck;
import org.gcref.models.oracle.invariants.SparkCheck;
import org.gcref.models.oracle.invariants.StablePointerCheck;
import org.gcref.models.oracle.invariants.WeakReferenceCheck;
import org.gcref.models.oracle.state.AllocationRequest;
import org.gcref.models.oracle.state.MutatorState;
import org.gcref.models.oracle.state.RacingStores;
import org.gcref.models.oracle.state.RacingUpdates;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.FixedRoot;
import org.gcref.reference.Layouts;
import org.gcref.reference.Liveness;
import org.gcref.reference.Node;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Invariant;
import org.gcref.spec.Mutator;

/**
 * The state that the mutators of a {@link CheckedHeap} share. Its own monitor guards
 * it and every node. That lock is never held across a call that the collector could block in, so threads race inside
 * the collector as they would without a judge.
 */
final class OracleState {
    private final Guarantees guarantees;
    private final Probe probe;
    private final List<MutatorState> mutators = new ArrayList<>();

    private final List<Node> allocated = new ArrayList<>();
    private final HashCheck hashes = new HashCheck();
    private @MonotonicNonNull Opened opened;
    /** No more objects than this are live. */
    private long objects;

    /** No more than this is live: what was at the last collection, and all allocated since. */
    private ShareCheck used;

    private record Opened(
            RawHeap heap,
            RacingUpdates updates,
            RacingStores stores,
            GarbageCheck garbage,
            SparkCheck sparks,
            StablePointerCheck stable,
            WeakReferenceCheck references,
            PinCheck pins,
            LocalHeapCheck locals) {}

    OracleState(Guarantees guarantees, int heapWords, Probe probe) {
        used = new ShareCheck(guarantees, heapWords);
        this.guarantees = guarantees;
        this.probe = probe;
    }

    synchronized void open(RawHeap heap) {
        RacingUpdates updates = new RacingUpdates(heap);
        RacingStores stores = new RacingStores(heap, updates);
        LocalHeapCheck locals = new LocalHeapCheck(heap, updates, stores);
        if (guarantees.localHeaps()) {
            heap.setMovers(locals::lastAt);
        }
        opened = new Opened(
                heap,
                updates,
                stores,
                new GarbageCheck(heap, guarantees),
                new SparkCheck(heap, updates),
                new StablePointerCheck(heap),
                new WeakReferenceCheck(heap, updates, guarantees.duplicates()),
                new PinCheck(heap),
                locals);
    }

    private Opened opened() {
        if (opened == null) {
            throw Invariant.COLLECTS_ON_REQUEST.violated("a collection began before the heap was open");
        }
        return opened;
    }

    RawHeap heap() {
        return opened().heap();
    }

    RacingUpdates updates() {
        return opened().updates();
    }

    RacingStores stores() {
        return opened().stores();
    }

    SparkCheck sparks() {
        return opened().sparks();
    }

    StablePointerCheck stable() {
        return opened().stable();
    }

    WeakReferenceCheck references() {
        return opened().references();
    }

    SoftReferenceCheck softReferences() {
        return new SoftReferenceCheck(heap(), guarantees, references());
    }

    PinCheck pins() {
        return opened().pins();
    }

    HashCheck hashes() {
        return hashes;
    }

    LocalHeapCheck locals() {
        return opened().locals();
    }

    GarbageCheck garbage() {
        return opened().garbage();
    }

    Guarantees guarantees() {
        return guarantees;
    }

    /** The roots as the reference has them now. Only at a stop are they in the collector's order. */
    Roots roots() {
        return rootsOf(mutators);
    }

    Roots rootsOf(List<MutatorState> attached) {
        return new Roots(
                attached,
                List.of(sparks().table(), stable().table(), references().queue(), pins().table()),
                references().finalisers());
    }

    Probe probe() {
        return probe;
    }

    List<MutatorState> mutators() {
        return mutators;
    }

    /** Whether operations may overlap, so that their outcomes have to be adopted. */
    boolean racing() {
        return guarantees.threads() && mutators.size() > 1;
    }

    void allocated(Node node) {
        used.add(node);
        references().allocated(node);
        garbage().allocated(node);
        objects++;
        if (guarantees.localHeaps()) {
            locals().placed(node);
        }
        if (Layouts.isOrdered(guarantees.minorLayout())) {
            allocated.add(node);
        }
    }

    AllocationRequest pinRequest() {
        return used.pinRequest();
    }

    void pinned(FixedRoot object) {
        used.addPins(pins().pinned(object) ? 1 : 0);
    }

    /**
     * Checks that a refusal was fair.
     *
     * @param wasFull whether a collection during the allocation found no room for it in the share
     */
    void checkRefusal(MutatorState refused, AllocationRequest request, boolean wasFull) {
        if (racing() && refused.softRemained()) {
            throw Invariant.SOFT_CLEARED_FIRST.violated("memory was refused to " + refused.name()
                    + ", though no collection meanwhile had cleared the soft references");
        }
        if (!racing()) {
            boolean exact = !garbage().isConservative();
            if (exact) {
                softReferences().checkAllCleared(roots());
            }
            shareWith(
                            references().matters() && exact
                                    ? references().reachability(roots(), true).kept()
                                    : Liveness.live(roots().nodes()))
                    .checkRefusal(request);
        } else if (!wasFull) {
            used.checkRefusal(request);
        }
    }

    private ShareCheck shareWith(List<Node> live) {
        ShareCheck share = new ShareCheck(guarantees, heap().words());
        share.add(live);
        share.add(heap().duplicates());
        share.addPins(pins().objects().size());
        garbage().addLookAlikes(share);
        return share;
    }

    /** Adopts the outcome of every race. No operation may be taking effect. */
    void adoptRaces() {
        stores().adoptAll(node -> roots().describe(node));
        updates().adoptAll();
    }

    /** The objects allocated since this was last asked, if minor collections have an exact layout. */
    List<Node> takeAllocated() {
        List<Node> taken = List.copyOf(allocated);
        allocated.clear();
        return taken;
    }

    /** A collection with the world stopped has left these objects. */
    void collected(List<Node> live) {
        used = shareWith(live);
        garbage().collected(live);
        objects = live.size();
        if (guarantees.localHeaps()) {
            locals().collected(live);
        }
        mutators.forEach(mutator -> mutator.sawUsed(used::hasRoomFor));
    }

    /** A full collection has ended. Only one that is {@code exact} can be blamed for the soft references that it has left. */
    void collectedFully(Roots roots, boolean exact) {
        if (racing() && mutators.stream().anyMatch(MutatorState::isAllocating)) {
            boolean remain = exact && softReferences().clearable(roots).isPresent();
            mutators.forEach(mutator -> mutator.sawSoft(remain));
        }
    }

    long mostObjects() {
        return objects;
    }

    /** Walks the heap while the world is stopped, outside any collection. */
    Census walk() {
        Census found = GraphComparison.walk(heap(), stoppedRoots(), guarantees).census();
        objects = found.liveObjects();
        return found;
    }

    /** Checks that the world is stopped, and adopts all that has happened since it last was. */
    Roots stoppedRoots() {
        List<? extends Mutator> attached = heap().view().mutators();
        List<MutatorState> stopped = new ArrayList<>();
        List<Mutator> expected = new ArrayList<>();
        for (MutatorState mutator : mutators) {
            if (mutator.activity == MutatorState.Activity.RUNNING) {
                throw Invariant.WORLD_STOPPED.violated(mutator.name() + " is still running");
            }
            // A mutator that is detaching may or may not have gone yet.
            if (mutator.activity != MutatorState.Activity.CLOSING || attached.contains(mutator.real())) {
                stopped.add(mutator);
                expected.add(mutator.real());
            }
        }
        if (!expected.equals(attached)) {
            // One too many is a mutator that is attaching at this moment. Otherwise roots have been lost or reordered.
            Invariant broken =
                    attached.size() > stopped.size() ? Invariant.WORLD_STOPPED : Invariant.CONTENTS_PRESERVED;
            throw broken.violated("the heap's " + attached.size() + " mutators are not the " + stopped.size()
                    + " that are attached, oldest first");
        }
        adoptAll();
        return rootsOf(stopped);
    }

    private void adoptAll() {
        adoptRaces();
        sparks().adopt();
        stable().adopt();
        references().adopt();
        pins().compare();
    }

    /** The heap beside the reference's at this moment. Unless the world is stopped, the run must have failed. */
    Snapshot snapshot(boolean stopped) {
        if (!stopped) {
            try {
                adoptAll();
            } catch (RuntimeException halfDone) {
                // What cannot be adopted shows as a difference.
            }
        }
        return new Snapshot(roots(), heap(), guarantees.duplicates(), stopped);
    }
}
