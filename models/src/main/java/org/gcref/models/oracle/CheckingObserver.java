package org.gcref.models.oracle;

import java.util.function.Consumer;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.Probes;
import org.gcref.models.machine.Sites;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.oracle.state.MutatorState;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.Liveness;
import org.gcref.reference.ModeSwitching;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Invariant;
import org.gcref.spec.InvariantViolation;
import org.gcref.spec.Layout;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.qual.Address;

/**
 * The observer that a judged collector reports to. It has each collection checked, and counts them, under the oracle's
 * lock.
 */
final class CheckingObserver implements HeapObserver {
    /**
     * A heap with more objects and slots than this is walked after a local collection only if the program asked for
     * that.
     */
    private static final int MOST_TO_WALK = 1 << 16;

    private final OracleState oracle;
    private final Consumer<InvariantViolation> report;
    private final @Nullable ModeSwitching modes;
    private @Nullable CollectionCheck collection;
    private @Nullable Thread collector;
    private @Nullable Census census;
    private long collections;
    private long fullCollections;

    /** How many full collections have left no floating garbage, and a piece that the last of the others left. */
    private long exactCollections;

    private String floating = "";

    /** Violations go to {@code report} as well as up the collector's stack, where they might be swallowed. */
    CheckingObserver(OracleState oracle, int heapWords, Consumer<InvariantViolation> report) {
        this.oracle = oracle;
        this.report = report;
        modes = oracle.guarantees()
                .thresholds()
                .map(thresholds -> new ModeSwitching(thresholds, heapWords))
                .orElse(null);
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

    @Override
    public void beforeCollection(Scope scope) {
        begin(scope, scope == Scope.FULL ? Integer.MAX_VALUE : 0, false);
    }

    @Override
    public void beforeFinalStop(Scope scope) {
        begin(
                scope,
                scope == Scope.FULL ? Integer.MAX_VALUE : 0,
                oracle.guarantees().concurrentCycles());
    }

    @Override
    public void beforePartialCollection(int oldest) {
        begin(Scope.MINOR, oldest, false);
    }

    private void begin(Scope scope, int oldest, boolean concurrent) {
        judgeStopped("before a collection", () -> {
            if (collection != null) {
                throw Invariant.COLLECTS_ON_REQUEST.violated("the last collection never said that it had ended");
            }
            Roots roots = oracle.stoppedRoots();
            CollectionCheck check =
                    new CollectionCheck(oracle, roots, scope, oldest, concurrent, oracle.takeAllocated());
            collection = check;
            collector = Thread.currentThread();

            oracle.probe().collecting(roots.nodes(), check.live(), oracle.heap().view());
            oracle.probe().beginning(() -> oracle.snapshot(true));
        });
    }

    @Override
    public void afterCollection(Layout layout) {
        judgeStopped("after a collection", () -> {
            CollectionCheck check = collection;
            if (check == null) {
                throw Invariant.COLLECTS_ON_REQUEST.violated("the collection never said that it had begun");
            }
            Census result = check.finish(layout);
            checkMode(layout, result);
            census = result;
            oracle.collected(check.live());
            floating = check.floating().orElse(floating);
            exactCollections += check.scope() == Scope.FULL && check.floating().isEmpty() ? 1 : 0;
            collection = null;
            collections++;
            fullCollections += check.scope() == Scope.FULL ? 1 : 0;
            oracle.probe().collected(check.scope(), layout, result);
        });
    }

    @Override
    public void beforeLocalCollection(Mutator owner) {
        judge(
                "before a local collection",
                () -> oracle.locals()
                        .beforeCollection(checked(owner), node -> oracle.roots().describe(node)));
    }

    @Override
    public void moved(@Address int from, @Address int to) {
        judge("outside a stop", () -> oracle.locals().moved(from, to));
    }

    /** With one mutator the world is as good as stopped. Otherwise only that mutator's own objects stand still. */
    @Override
    public void afterLocalCollection(Mutator owner) {
        judge("after a local collection", () -> {
            MutatorState mutator = checked(owner);
            boolean asked = mutator.collecting;
            if (oracle.racing()) {
                if (asked || mutator.slots() <= MOST_TO_WALK) {
                    oracle.locals().walk(mutator);
                }
                census = asked ? Census.unplaced(Liveness.live(oracle.roots().nodes())) : census;
            } else if (asked || oracle.mostObjects() + mutator.slots() <= MOST_TO_WALK) {
                census = oracle.walk();
            }
            collections++;
        });
    }

    private MutatorState checked(Mutator real) {
        return oracle.mutators().stream()
                .filter(mutator -> mutator.real().equals(real))
                .findFirst()
                .orElseThrow(() -> Invariant.CONTENTS_PRESERVED.violated("the heap's owner is no attached mutator"));
    }

    private void checkMode(Layout layout, Census left) {
        ModeSwitching expected = modes;
        if (expected == null) {
            return;
        }
        if (layout != expected.due()) {
            throw Invariant.MODE_FOLLOWS_THRESHOLDS.violated("the layout is " + layout
                    + ", but the residency at earlier collections made " + expected.due() + " due");
        }
        expected.collected(
                left.liveWords(),
                oracle.mutators().stream()
                        .mapToLong(MutatorState::requestOnThisThread)
                        .sum());
    }

    /** Checks a stopped heap outside any collection. */
    void inspect() {
        judgeStopped("at the end", oracle::walk);
    }

    private void judgeStopped(String when, Runnable checks) {
        judge(when, () -> {
            try {
                checks.run();
            } catch (InvariantViolation found) {
                oracle.probe().failed(() -> oracle.snapshot(found.invariant() != Invariant.WORLD_STOPPED));
                throw found;
            }
        });
    }

    private void judge(String when, Runnable checks) {
        Probes.mute();
        try {
            synchronized (oracle) {
                checks.run();
            }
        } catch (InvariantViolation found) {
            String where = Sites.here();
            InvariantViolation violation = found.invariant()
                    .violated(when + ", " + found.getMessage()
                            + (where.isEmpty() ? "" : "; the collector was at " + where));
            report.accept(violation);
            throw violation;
        } finally {
            Probes.unmute();
        }
    }
}
