package org.gcref.models.machine.explore;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Every schedule within bounds on preemptions and stale reads.
 *
 * <p>Sleep sets and source sets would lose schedules here: they leave one out because an equivalent one is explored,
 * and that one may be over the bound. So this search remembers states instead. A state is what every thread has read,
 * with the thread that moved last. A step is skipped only if it leads to a state that has been reached at no greater
 * cost, from which everything that this run could still do has been tried.
 *
 * <p>Note [Preempting where it matters]: if nothing that the other threads do conflicts with an access, a preemption
 * before it may as well come after it, at no greater cost. So one is tried only once the access has been seen to race.
 * If some run needs it, the run with the preemption one step later shows the race, and depth first that run comes
 * earlier. An access is known by its thread's digest, so a race that was seen below a remembered state still counts.
 */
final class BoundedSearch implements Chooser {
    /** Past this many states no more are remembered, which costs time and loses nothing. */
    private static final int MAX_STATES = 8_000_000;

    private final int maxPreemptions;
    private final int maxStaleReads;
    private final boolean everyState;
    private final List<Step> path = new ArrayList<>();

    /** For a state and a number of stale reads, the fewest preemptions that have reached it. */
    private final StateTable reached = new StateTable();

    /** The accesses that have been seen to race. */
    private final StateTable racing = new StateTable();

    private boolean neededPreemptions;
    private boolean neededStaleReads;

    /** The first step at which this run differs from the last. */
    private int divergence;

    /** A choice, the state that it leads to, and what the run will then have spent. */
    private record Move(Choice choice, long state, boolean preempts, int preemptions, int staleReads) {}

    private static final class Step {
        /** The first is the one being tried. */
        private final Deque<Move> moves = new ArrayDeque<>(2);

        /** The access that a preemption here would put off, and whether the bound forbids one. */
        private long putOff;

        private boolean overBound;

        /** The access that was made, with its thread's time, and the step before this on the same word. */
        private long access;

        private int time;
        private boolean writes;
        private int previous;

        int thread() {
            return moves.getFirst().choice().thread();
        }
    }

    /** With {@code everyState}, it preempts before every access. */
    BoundedSearch(int maxPreemptions, int maxStaleReads, boolean everyState) {
        this.maxPreemptions = maxPreemptions;
        this.maxStaleReads = maxStaleReads;
        this.everyState = everyState;
    }

    @Override
    public @Nullable Choice choose(Schedule run) {
        int number = run.steps();
        if (number == path.size()) {
            Step fresh = step(run);
            if (!skipToNew(fresh)) {
                return null;
            }
            path.add(fresh);
        }
        Step step = path.get(number);
        Choice choice = step.moves.getFirst().choice();
        Access access = run.pending(choice.thread());
        if (number >= divergence) {
            noteRaces(step, run.threads().get(choice.thread()), access, choice.age());
        }
        access.location().lastStep = number;
        return choice;
    }

    private static long accessOf(ExploredThread thread) {
        return Digest.mix(thread.history, thread.id);
    }

    private Step step(Schedule run) {
        long state = 0;
        for (ExploredThread thread : run.threads()) {
            state += accessOf(thread);
        }
        Step step = new Step();
        step.putOff = accessOf(run.threads().get(run.lastThread()));
        for (long rest = run.enabled(); rest != 0; ) {
            int id = run.usual(rest);
            rest &= ~(1L << id);
            boolean preempts = run.preempts(id);
            if (preempts && run.preemptions() == maxPreemptions) {
                step.overBound = true;
                break;
            }
            ExploredThread thread = run.threads().get(id);
            for (int age : ages(run, id)) {
                long history = run.memory().digestAfter(thread, run.pending(id), age);
                step.moves.add(new Move(
                        new Choice(id, age),
                        Digest.mix(state - accessOf(thread) + Digest.mix(history, id), id),
                        preempts,
                        run.preemptions() + (preempts ? 1 : 0),
                        // What has no bound costs nothing.
                        maxStaleReads == Search.ALL ? 0 : run.staleReads() + (age > 0 ? 1 : 0)));
            }
        }
        return step;
    }

    private int[] ages(Schedule run, int thread) {
        if (run.staleReads() < maxStaleReads) {
            return run.choices(thread);
        }
        neededStaleReads = neededStaleReads || run.choices(thread).length > 1;
        return Schedule.FRESH;
    }

    /** Marks each other thread's last access that conflicts with this one, unless it happens before it. */
    private void noteRaces(Step step, ExploredThread thread, Access access, int age) {
        step.access = accessOf(thread);
        step.time = thread.time();
        step.writes = access.writes(age);
        step.previous = access.location().lastStep;
        ExploredThread joined = access.awaited();
        if (joined != null) {
            // Until a thread has made its last step, leaving one that joins it is no preemption.
            for (int earlier = path.size() - 1; earlier >= 0; earlier--) {
                if (path.get(earlier).thread() == joined.id) {
                    racing.put(path.get(earlier).access, 0);
                    return;
                }
            }
        }
        long done = 1L << thread.id;
        for (int number = access.touchesMemory() ? step.previous : -1;
                number >= 0;
                number = path.get(number).previous) {
            Step earlier = path.get(number);
            int other = earlier.thread();
            if (other == thread.id && earlier.writes == step.writes) {
                // That access has marked all that this one would.
                return;
            }
            if ((done >> other & 1) == 0 && access.conflicts(earlier.writes, step.writes)) {
                done |= 1L << other;
                if (earlier.time > Clocks.ordered(thread.clock, other)) {
                    racing.put(earlier.access, 0);
                }
            }
        }
    }

    private boolean mayPreempt(Step step) {
        return everyState || racing.get(step.putOff) == 0;
    }

    /** Drops moves until the first leads somewhere new, and says whether one does. */
    private boolean skipToNew(Step step) {
        Deque<Move> moves = step.moves;
        while (!moves.isEmpty()
                && ((moves.getFirst().preempts() && !mayPreempt(step)) || isCovered(moves.getFirst()))) {
            moves.removeFirst();
        }
        if (moves.isEmpty()) {
            neededPreemptions = neededPreemptions || (step.overBound && mayPreempt(step));
        } else if (reached.size() < MAX_STATES) {
            Move move = moves.getFirst();
            reached.put(move.state() + move.staleReads(), move.preemptions());
        }
        return !moves.isEmpty();
    }

    private boolean isCovered(Move move) {
        for (int staleReads = 0; staleReads <= move.staleReads(); staleReads++) {
            if (reached.get(move.state() + staleReads) <= move.preemptions()) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean advance(Schedule ended) {
        for (int last = path.size() - 1; last >= 0; last--) {
            path.get(last).moves.removeFirst();
            if (skipToNew(path.get(last))) {
                divergence = last;
                return true;
            }
            path.remove(last);
        }
        return false;
    }

    @Override
    public boolean repeats(int step) {
        return divergence > 0 && step < divergence;
    }

    /** Whether a higher bound on preemptions would give more schedules. */
    boolean neededPreemptions() {
        return neededPreemptions;
    }

    @Override
    public boolean wasBounded() {
        return neededPreemptions || neededStaleReads;
    }
}
