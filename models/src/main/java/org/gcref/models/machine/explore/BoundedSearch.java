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
 */
final class BoundedSearch implements Chooser {
    /** Past this many states no more are remembered, which costs time and loses nothing. */
    private static final int MAX_STATES = 4_000_000;

    private final int maxPreemptions;
    private final int maxStaleReads;
    private final List<Deque<Move>> path = new ArrayList<>();

    /** For a state and a number of stale reads, the fewest preemptions that have reached it. */
    private final StateTable reached = new StateTable();

    private boolean bounded;

    /** The first step at which this run differs from the last. */
    private int divergence;

    /** A choice, the state that it leads to, and what the run will then have spent. */
    private record Move(Choice choice, long state, int preemptions, int staleReads) {}

    BoundedSearch(int maxPreemptions, int maxStaleReads) {
        this.maxPreemptions = maxPreemptions;
        this.maxStaleReads = maxStaleReads;
    }

    @Override
    public @Nullable Choice choose(Schedule run) {
        if (run.steps() == path.size()) {
            Deque<Move> moves = moves(run);
            if (!skipToNew(moves)) {
                return null;
            }
            path.add(moves);
        }
        return path.get(run.steps()).getFirst().choice();
    }

    private Deque<Move> moves(Schedule run) {
        long state = 0;
        for (ExploredThread strand : run.threads()) {
            state += Digest.mix(strand.history, strand.id);
        }
        Deque<Move> moves = new ArrayDeque<>(2);
        for (long rest = run.enabled(); rest != 0; ) {
            int thread = run.usual(rest);
            rest &= ~(1L << thread);
            ExploredThread strand = run.threads().get(thread);
            int preemptions = run.preemptions() + (run.preempts(thread) ? 1 : 0);
            for (int age = 0, ages = run.ages(thread); age < ages; age++) {
                int staleReads = run.staleReads() + (age > 0 ? 1 : 0);
                if (preemptions > maxPreemptions || staleReads > maxStaleReads) {
                    bounded = true;
                    break;
                }
                long history = run.memory().digestAfter(strand, run.pending(thread), age);
                long next = state - Digest.mix(strand.history, thread) + Digest.mix(history, thread);
                // What has no bound costs nothing.
                moves.add(new Move(
                        new Choice(thread, age),
                        Digest.mix(next, maxPreemptions == Search.ALL ? 0 : thread),
                        maxPreemptions == Search.ALL ? 0 : preemptions,
                        maxStaleReads == Search.ALL ? 0 : staleReads));
            }
        }
        return moves;
    }

    /** Drops moves until the first leads somewhere new, and says whether one does. */
    private boolean skipToNew(Deque<Move> moves) {
        while (!moves.isEmpty() && isCovered(moves.getFirst())) {
            moves.removeFirst();
        }
        if (!moves.isEmpty() && reached.size() < MAX_STATES) {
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
            path.get(last).removeFirst();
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

    @Override
    public boolean wasBounded() {
        return bounded;
    }
}
