package org.gcref.models.judge;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.checkerframework.checker.nullness.qual.MonotonicNonNull;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Layouts;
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
import org.gcref.spec.qual.Address;

/**
 * The state that the mutators of a {@link CheckedHeap} share, and the observer of its collections. Its own monitor guards
 * it and every node. That lock is never held across a call that the collector could block in, so threads race inside
 * the collector as they would without a judge.
 */
final class Referee implements HeapObserver {
    /** A heap with more objects and slots than this is walked after a local collection only if the program asked for that. */
    private static final int MOST_TO_WALK = 1 << 16;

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

    /** No more objects than this are live. */
    private long objects;

    /** How many full collections have left no floating garbage, and a piece that the last of the others left. */
    private long exactCollections;

    private String floating = "";

    /** No more than this is live: what was at the last collection, and all allocated since. */
    private ShareCheck used;

    private record Opened(
            RawHeap heap,
            RacingUpdates updates,
            RacingStores stores,
            GarbageCheck garbage,
            SparkCheck sparks,
            StableCheck stable,
            MortalCheck mortals,
            LocalCheck locals) {}

    /** Violations go to {@code report} as well as up the collector's stack, where they might be swallowed. */
    Referee(Guarantees guarantees, int heapWords, Probe probe, Consumer<InvariantViolation> report) {
        used = new ShareCheck(guarantees, heapWords);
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
        RacingStores stores = new RacingStores(heap, updates);
        LocalCheck locals = new LocalCheck(heap, updates, stores);
        if (guarantees.localHeaps()) {
            heap.setMovers(locals::lastAt);
        }
        opened = new Opened(
                heap,
                updates,
                stores,
                new GarbageCheck(heap, guarantees),
                new SparkCheck(heap, updates),
                new StableCheck(heap),
                new MortalCheck(heap, updates),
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

    StableCheck stable() {
        return opened().stable();
    }

    MortalCheck mortals() {
        return opened().mortals();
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

    Roots rootsOf(List<CheckedMutator> attached) {
        return new Roots(
                attached,
                List.of(sparks().table(), stable().table(), mortals().queue()),
                mortals().finalisers());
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

    long exactCollections() {
        return exactCollections;
    }

    /** Checks that a full collection since {@code exactCollections} had this value has left no floating garbage. */
    void checkExactSince(long before) {
        if (exactCollections == before) {
            throw Invariant.NOTHING_EXTRA.violated("after a collection that no other mutator ran beside, " + floating);
        }
    }

    void allocated(Node node) {
        used.add(node);
        mortals().allocated(node);
        opened().garbage().allocated(node);
        objects++;
        if (guarantees.localHeaps()) {
            opened().locals().placed(node);
        }
        if (Layouts.isOrdered(guarantees.minorLayout())) {
            allocated.add(node);
        }
    }

    /**
     * Checks that a refusal was fair.
     *
     * @param wasFull whether a collection during the allocation found no room for it in the share
     */
    void checkRefusal(Request request, boolean wasFull) {
        if (!racing()) {
            shareWith(
                            mortals().matters() && !guarantees.conservative()
                                    ? roots().mortality().kept()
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
        opened().garbage().addLookAlikes(share);
        return share;
    }

    /** Adopts the outcome of every race. No operation may be taking effect. */
    void adoptRaces() {
        stores().adopt(node -> true, node -> roots().describe(node));
        updates().adoptAll();
    }

    @Override
    public void beforeCollection(Scope scope) {
        begin(scope, scope == Scope.FULL ? Integer.MAX_VALUE : 0, false);
    }

    @Override
    public void beforeFinalStop(Scope scope) {
        begin(scope, scope == Scope.FULL ? Integer.MAX_VALUE : 0, guarantees.concurrentCycles());
    }

    @Override
    public void beforePartialCollection(int oldest) {
        begin(Scope.MINOR, oldest, false);
    }

    private synchronized void begin(Scope scope, int oldest, boolean concurrent) {
        judge("before a collection", () -> {
            if (collection != null) {
                throw Invariant.COLLECTS_ON_REQUEST.violated("the last collection never said that it had ended");
            }
            Roots roots = stoppedRoots();
            CollectionCheck check = new CollectionCheck(this, roots, scope, oldest, concurrent, allocated);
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
            used = shareWith(check.live());
            opened().garbage().collected(check.live());
            objects = result.liveObjects();
            if (guarantees.localHeaps()) {
                opened().locals().collected(check.live());
            }
            mutators.forEach(mutator -> mutator.sawUsed(used));
            floating = check.floating().orElse(floating);
            exactCollections += check.scope() == Scope.FULL && check.floating().isEmpty() ? 1 : 0;
            collection = null;
            collections++;
            fullCollections += check.scope() == Scope.FULL ? 1 : 0;
            probe.collected(check.scope(), layout, result);
        });
    }

    @Override
    public synchronized void beforeLocalCollection(Mutator owner) {
        judge(
                "before a local collection",
                () -> opened().locals().beforeCollection(checked(owner), node -> roots().describe(node)));
    }

    @Override
    public synchronized void moved(@Address int from, @Address int to) {
        judge("outside a stop", () -> opened().locals().moved(from, to));
    }

    /** With one mutator the world is as good as stopped. Otherwise only that mutator's own objects stand still. */
    @Override
    public synchronized void afterLocalCollection(Mutator owner) {
        judge("after a local collection", () -> {
            CheckedMutator mutator = checked(owner);
            boolean asked = mutator.isCollecting();
            if (racing()) {
                if (asked || mutator.slots() <= MOST_TO_WALK) {
                    opened().locals().walk(mutator);
                }
                census = asked ? Census.unplaced(Liveness.live(roots().nodes())) : census;
            } else if (asked || objects + mutator.slots() <= MOST_TO_WALK) {
                Census found =
                        GraphComparison.walk(heap(), stoppedRoots(), guarantees).census();
                objects = found.liveObjects();
                census = found;
            }
            collections++;
        });
    }

    private CheckedMutator checked(Mutator real) {
        return mutators.stream()
                .filter(mutator -> mutator.real().equals(real))
                .findFirst()
                .orElseThrow(() -> Invariant.CONTENTS_PRESERVED.violated("the heap's owner is no attached mutator"));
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
        judge("at the end", () -> GraphComparison.walk(heap(), stoppedRoots(), guarantees));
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
        sparks().adopt();
        stable().adopt();
        mortals().adopt();
        return rootsOf(stopped);
    }
}
