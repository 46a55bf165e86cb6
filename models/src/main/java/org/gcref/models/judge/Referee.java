package org.gcref.models.judge;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.checkerframework.checker.nullness.qual.MonotonicNonNull;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Liveness;
import org.gcref.reference.Modes;
import org.gcref.reference.Node;
import org.gcref.spec.Guarantees;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Invariant;
import org.gcref.spec.InvariantViolation;
import org.gcref.spec.Layout;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;

/**
 * The state that the mutators of a {@link CheckedHeap} share, and the observer of its collections. Its own monitor guards
 * it and every node. That lock is never held across a call that the collector could block in, so threads race inside
 * the collector as they would without a judge.
 */
final class Referee implements HeapObserver {
    private final Guarantees guarantees;
    private final Probe probe;
    private final List<CheckedMutator> mutators = new ArrayList<>();
    private final Consumer<InvariantViolation> report;
    private final List<Node> allocated = new ArrayList<>();
    private @MonotonicNonNull Opened opened;
    private @Nullable Modes modes;
    private @Nullable CollectionCheck collection;
    private @Nullable Thread collector;
    private @Nullable Census census;
    private long collections;
    private long fullCollections;

    /** No more than this many words are live: those at the last collection, and all allocated since. */
    private long liveBound;

    private record Opened(RawHeap heap, RacingUpdates updates, RacingStores stores) {}

    /** Violations go to {@code report} as well as up the collector's stack, where they might be swallowed. */
    Referee(Guarantees guarantees, Probe probe, Consumer<InvariantViolation> report) {
        this.guarantees = guarantees;
        this.probe = probe;
        this.report = report;
    }

    synchronized void open(RawHeap heap) {
        modes = guarantees
                .thresholds()
                .map(thresholds -> new Modes(thresholds, heap.words()))
                .orElse(null);
        RacingUpdates updates = new RacingUpdates(heap);
        opened = new Opened(heap, updates, new RacingStores(heap, updates));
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

    Probe probe() {
        return probe;
    }

    List<CheckedMutator> mutators() {
        return mutators;
    }

    /** Whether operations may overlap, so that their outcomes have to be adopted. */
    boolean racing() {
        return guarantees.threads() && mutators.size() > 1;
    }

    /** Checks that an operation may finish now. */
    void checkNotCollecting(String mutator) {
        if (collection != null) {
            throw Thread.currentThread().equals(collector)
                    ? Invariant.COLLECTS_ON_REQUEST.violated("a collection never said that it had ended")
                    : Invariant.WORLD_STOPPED.violated(
                            mutator + " finished an operation in the middle of a collection");
        }
    }

    /** How many collections have ended whose scope was at least this one. */
    long collections(Scope scope) {
        return scope == Scope.FULL ? fullCollections : collections;
    }

    /** What the last collection left; null before the first. */
    @Nullable
    Census census() {
        return census;
    }

    long liveBound() {
        return liveBound;
    }

    void allocated(Node node) {
        liveBound += guarantees.charge(node.size(), heap().words());
        if (guarantees.minorLayout() != Layout.UNSPECIFIED) {
            allocated.add(node);
        }
    }

    /**
     * Checks that a refusal was fair.
     *
     * @param liveBound the most words that can have been live during the allocation
     */
    void checkRefusal(long words, long liveBound) {
        long live =
                racing() ? liveBound : charge(Liveness.live(new Roots(mutators).nodes())) + charge(heap().duplicates());
        long share = guarantees.shareOf(heap().words());
        if (guarantees.charge(words, heap().words()) <= share - live) {
            throw Invariant.SHARE_HONOURED.violated("an object of " + words + " words was refused with " + live
                    + " words live, though the collector guarantees " + share + " of " + heap().words());
        }
    }

    private long charge(Collection<Node> objects) {
        return Liveness.charge(objects, guarantees, heap().words());
    }

    /** Adopts the outcome of every race. No operation may be taking effect. */
    void adoptRaces() {
        stores().adoptAll(node -> new Roots(mutators).describe(node));
        updates().adoptAll();
    }

    @Override
    public void beforeCollection(Scope scope) {
        begin(scope, scope == Scope.FULL ? Integer.MAX_VALUE : 0);
    }

    @Override
    public void beforePartialCollection(int oldest) {
        begin(Scope.MINOR, oldest);
    }

    private synchronized void begin(Scope scope, int oldest) {
        judge("before a collection", () -> {
            if (collection != null) {
                throw Invariant.COLLECTS_ON_REQUEST.violated("the last collection never said that it had ended");
            }
            Roots roots = stoppedRoots();
            CollectionCheck check = new CollectionCheck(heap(), roots, scope, oldest, guarantees, allocated);
            allocated.clear();
            collection = check;
            collector = Thread.currentThread();

            probe.collecting(roots.nodes(), check.live(), heap().view());
        });
    }

    @Override
    public synchronized void afterCollection(Layout layout) {
        judge("after a collection", () -> {
            CollectionCheck check = collection;
            if (check == null) {
                throw Invariant.COLLECTS_ON_REQUEST.violated("the collection never said that it had begun");
            }
            Census result = check.finish(layout);
            checkMode(layout, result);
            census = result;
            liveBound = charge(check.live()) + charge(heap().duplicates());
            mutators.forEach(mutator -> mutator.sawLive(liveBound));
            collection = null;
            collections++;
            fullCollections += check.scope() == Scope.FULL ? 1 : 0;
            probe.collected(check.scope(), layout, result);
        });
    }

    private void checkMode(Layout layout, Census left) {
        Modes expected = modes;
        if (expected == null) {
            return;
        }
        if (layout != expected.due()) {
            throw Invariant.MODE_FOLLOWS_THRESHOLDS.violated("the layout is " + layout
                    + ", but the residency at earlier collections made " + expected.due() + " due");
        }
        expected.collected(
                left.liveWords(),
                mutators.stream().mapToLong(CheckedMutator::requestOnThisThread).sum());
    }

    /** Checks a stopped heap outside any collection. */
    synchronized void inspect() {
        judge("at the end", () -> GraphComparison.walk(heap(), stoppedRoots(), guarantees, node -> false));
    }

    private void judge(String when, Runnable checks) {
        try {
            checks.run();
        } catch (InvariantViolation found) {
            InvariantViolation violation = found.invariant().violated(when + ", " + found.getMessage());
            report.accept(violation);
            throw violation;
        }
    }

    private Roots stoppedRoots() {
        List<? extends Mutator> attached = heap().view().mutators();
        List<CheckedMutator> stopped = new ArrayList<>(mutators);
        // A mutator that is detaching may or may not have gone yet.
        stopped.removeIf(mutator -> mutator.isClosing() && !attached.contains(mutator.real()));
        for (CheckedMutator mutator : stopped) {
            if (mutator.isBetweenOperations()) {
                throw Invariant.WORLD_STOPPED.violated(mutator.name() + " is still running");
            }
        }
        if (!stopped.stream().map(CheckedMutator::real).toList().equals(attached)) {
            // One too many is a mutator that is attaching at this moment. Otherwise roots have been lost or reordered.
            Invariant broken =
                    attached.size() > stopped.size() ? Invariant.WORLD_STOPPED : Invariant.CONTENTS_PRESERVED;
            throw broken.violated("the heap's " + attached.size() + " mutators are not the " + stopped.size()
                    + " that are attached, oldest first");
        }
        adoptRaces();
        return new Roots(stopped);
    }
}
