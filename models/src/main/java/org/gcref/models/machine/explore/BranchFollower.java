package org.gcref.models.machine.explore;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Takes one run to a {@link Branch}, and on from there until it ends or meets a state that is covered.
 *
 * <p>Note [Detours]: a stale read in an attempt mostly makes that fail and be forgotten, which puts the thread back where
 * it was. So the run takes such a branch as it comes to it, and goes on, instead of leaving it to another that would have to
 * come all that way. If one does not lead back, the run is abandoned and made again without it.
 */
final class BranchFollower implements Chooser {
    private static final int NO_DETOUR = -1;

    private final BoundedRun own;

    /** The states of the detours that are not to be taken. */
    private final Set<Long> avoided;

    private final Races races = new Races();

    /** The branch that is being followed or approached; null on the way back from a detour. */
    private @Nullable BoundedRun following;

    /** The choices that are still to be made on the way to it. */
    private final Deque<Branch> ahead = new ArrayDeque<>();

    /** The number of the step in hand, not counting those of earlier detours. */
    private int step = -1;

    private final Deque<Branch> detours = new ArrayDeque<>();
    private final Deque<Long> taken = new ArrayDeque<>();

    /** The step that the detours leave from, and the states before it and after its own choice. */
    private int from = NO_DETOUR;

    private long before;
    private long after;

    BranchFollower(BoundedRun own, Set<Long> avoided) {
        this.own = own;
        this.avoided = avoided;
        following = own;
        for (Branch each = own.branch; each != null && each.step >= 0; each = each.parent) {
            ahead.push(each);
        }
    }

    /**
     * Whether the run has to be made again, with fewer detours: it has ended on one, or has failed after one, and a
     * counterexample has no steps but its own.
     */
    boolean mustBeRepeated(Ended ended) {
        if (from != NO_DETOUR) {
            avoided.add(taken.getLast());
        } else if (ended.failure() != null && !taken.isEmpty()) {
            avoided.addAll(taken);
        } else {
            return false;
        }
        return true;
    }

    @Override
    public boolean forgetsFailedAttempts() {
        return true;
    }

    @Override
    public boolean repeats(int number) {
        return number < own.branch.step;
    }

    @Override
    public @Nullable Choice choose(Schedule run) {
        run.threads().get(run.lastThread()).takeFailed(this::failed);
        int thread = run.usual(run.enabled());
        step++;
        Choice choice = next(run, new Choice(thread, run.freshAge(thread)));
        if (choice != null) {
            races.add(run, choice);
        }
        return choice;
    }

    private void failed(int number) {
        long position = races.failed(number);
        if (following != null && ahead.isEmpty()) {
            following.raced(position);
        }
    }

    private @Nullable Choice next(Schedule run, Choice usual) {
        BoundedRun followed = following;
        if (followed == null) {
            return back(run, usual);
        }
        if (!ahead.isEmpty()) {
            return approach(run, followed, usual);
        }
        if (followed.isNew(run, usual, step, this::offer)) {
            return from == NO_DETOUR || mayComeBack(run, usual) ? take(run, followed, usual) : null;
        }
        if (from == NO_DETOUR) {
            return null;
        }
        followed.branch.found = followed.findings;
        following = null;
        return back(run, usual);
    }

    private @Nullable Choice approach(Schedule run, BoundedRun followed, Choice usual) {
        Choice choice = usual;
        while (!ahead.isEmpty() && ahead.element().step == step) {
            choice = ahead.pop().choice;
        }
        if (!ahead.isEmpty()) {
            return choice;
        }
        boolean mayChooseAge = followed.branch.state == run.stateAt(choice.thread());
        return !mayChooseAge || followed.isNewFor(run, choice, step, this::offer) ? take(run, followed, choice) : null;
    }

    private void offer(Branch detour) {
        if (!avoided.contains(detour.state)) {
            detours.add(detour);
        }
    }

    private @Nullable Choice take(Schedule run, BoundedRun followed, Choice choice) {
        followed.takes(run, choice, races);
        if (from != NO_DETOUR || detours.isEmpty()) {
            return choice;
        }
        from = step;
        before = run.stateAt(choice.thread());
        after = run.stateAfter(choice);
        return nextDetour(run, choice);
    }

    /** A detour may have found others, which begin as it did. */
    private @Nullable Choice nextDetour(Schedule run, Choice usual) {
        step = from;
        Branch next = detours.poll();
        if (next == null) {
            resume();
            return usual;
        }
        BoundedRun detour = own.detour(next);
        following = detour;
        taken.add(next.state);
        for (Branch each = next; each != null && each != own.branch; each = each.parent) {
            ahead.push(each);
        }
        return approach(run, detour, usual);
    }

    private @Nullable Choice back(Schedule run, Choice usual) {
        if (run.state() == before) {
            return nextDetour(run, usual);
        }
        if (run.state() == after) {
            step = from + 1;
            resume();
            return next(run, usual);
        }
        return mayComeBack(run, usual) ? usual : null;
    }

    private void resume() {
        detours.clear();
        from = NO_DETOUR;
        following = own;
    }

    private static boolean mayComeBack(Schedule run, Choice usual) {
        return usual.thread() == run.lastThread()
                && run.threads().get(usual.thread()).isAttempting();
    }
}
