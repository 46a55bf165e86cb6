package org.gcref.concurrent.policy.marksweep;

import java.util.List;
import java.util.Optional;
import org.gcref.concurrent.barrier.RootDirtyBits;
import org.gcref.concurrent.plan.concurrent.ConcurrentContext;
import org.gcref.concurrent.plan.concurrent.DirtyingMutator;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Monitor;
import org.gcref.spec.qual.Address;

/** The monitors: conditions C' and C of section 4, the end of the lazy sweep, and the markers' sharing of work. */
final class MarkSweepMonitors {
    /** Announced before a cycle touches a mark, after each concurrent pass, and before and after operation F. */
    static final String MARKING = "mark.begins";

    static final String PASSED = "mark.passed";
    static final String STOPPED = "mark.stopped";
    static final String FINISHED = "mark.finished";

    /** The largest heap in which all marked objects are read at every step. */
    private static final int SMALL_HEAP = 1024;

    private final MarkSweepPlan plan;
    private final ConcurrentContext context;
    private final MarkBits marks;

    /** Why a pointer in a marked object may lead to an unmarked one. */
    private interface Excuse {
        boolean covers(@Address int object, @Address int word);
    }

    private MarkSweepMonitors(MarkSweepPlan plan) {
        this.plan = plan;
        context = plan.context();
        marks = plan.marks();
    }

    static void register(MarkSweepPlan plan) {
        MarkSweepMonitors checks = new MarkSweepMonitors(plan);
        Machine machine = plan.context().machine();
        machine.monitor(Invariant.SWEPT_BEFORE_MARKING, MARKING, checks::allSwept);
        Monitor whileRunning = () -> checks.closed(checks::isUnderWay);
        for (String step :
                plan.context().memory().size() <= SMALL_HEAP ? List.of(Machine.EVERY_STEP) : List.of(MARKING, PASSED)) {
            machine.monitor(Invariant.CLEAN_PAGES_CLOSED, step, whileRunning);
        }
        machine.monitor(
                Invariant.CLEAN_PAGES_CLOSED,
                STOPPED,
                () -> checks.closed(checks::isDirty).or(() -> checks.rootsMarked(true)));
        machine.monitor(
                Invariant.MARKS_CLOSED,
                FINISHED,
                () -> checks.closed((object, word) -> false).or(() -> checks.rootsMarked(false)));
        if (plan.settings().parallel()) {
            machine.monitor(Invariant.MARKED_ONCE, Machine.EVERY_STEP, new MarkedOnceMonitor(checks::inRound));
            machine.monitor(
                    Invariant.IDLE_MEANS_NO_WORK,
                    Machine.EVERY_STEP,
                    () -> checks.inRound().flatMap(checks::nothingWaitsWhenIdle));
        }
    }

    private Optional<MarkerHelpers> inRound() {
        return plan.marking().peekHelpers().filter(MarkerHelpers::peekInRound);
    }

    private Optional<String> nothingWaitsWhenIdle(MarkerHelpers helpers) {
        return helpers.termination().peekRunning() == 0
                        && plan.marking().peekEntries().findAny().isPresent()
                ? Optional.of("no marker counts as running, but some words have still to be scanned")
                : Optional.empty();
    }

    private Optional<String> allSwept() {
        for (int block = 0; block < context.pages().wholePages(); block++) {
            if (plan.sweeper().peekUnswept(block)) {
                return Optional.of("marking begins, but block " + block + " has not been swept");
            }
        }
        return Optional.empty();
    }

    private boolean isDirty(@Address int object, @Address int word) {
        return context.dirty().peekDirty(context.pages().pageOf(word));
    }

    private boolean isUnderWay(@Address int object, @Address int word) {
        return isDirty(object, word)
                || plan.marking().peekWaiting(word)
                || context.world().peekMutators().stream()
                        .mapToLong(mutator -> mutator.barrier().peekWindow())
                        .anyMatch(window -> window == word || window == object);
    }

    private Optional<String> closed(Excuse excuse) {
        for (@Address int object = marks.peekNext(Addresses.BASE);
                object != Addresses.NULL;
                object = marks.peekNext(Addresses.plus(object, 1))) {
            long header = context.memory().peek(object);
            if (!plan.cells().peekTaken(object)) {
                return Optional.of("the cell at " + object + " is marked, but holds no object");
            }
            if (Header.isIndirection(header) && !isMarked(Header.target(header)) && !excuse.covers(object, object)) {
                return open("the marked, updated thunk at " + object, Header.target(header));
            }
            for (int field = 0; Header.isObject(header) && field < Header.pointers(header); field++) {
                @Address int word = Header.fieldAddress(object, header, field);
                if (!isMarked(context.memory().peek(word)) && !excuse.covers(object, word)) {
                    return open(
                            "field " + field + " of the marked object at " + object,
                            context.memory().peek(word));
                }
            }
        }
        return Optional.empty();
    }

    private static Optional<String> open(String holder, long pointer) {
        return Optional.of(holder + " points to " + pointer + ", which is not marked, and no scan will find that");
    }

    private boolean isMarked(long pointer) {
        @Address int object = context.memory().addressIn(pointer);
        return pointer == Addresses.NULL || (object != Addresses.NULL && marks.peekMarked(object));
    }

    private Optional<String> rootsMarked(boolean unlessDirty) {
        for (DirtyingMutator mutator : context.world().peekMutators()) {
            RootDirtyBits roots = mutator.rootPages();
            for (int slot = 0; slot < roots.length(); slot++) {
                if (!isMarked(roots.peek(slot)) && !(unlessDirty && roots.peekDirty(slot))) {
                    return Optional.of("root slot " + slot + " points to " + roots.peek(slot)
                            + ", which is not marked, and no scan will find that");
                }
            }
        }
        return Optional.empty();
    }
}
