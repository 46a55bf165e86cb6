package org.gcref.models.machine.explore;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Every schedule within bounds on preemptions and stale reads, the cheapest first.
 *
 * <p>Sleep sets and source sets would lose schedules here: they leave one out because an equivalent one is explored,
 * and that one may be over the bound. So this search remembers states instead. A state is what every thread has read,
 * without its {@linkplain Attempts failed attempts}, and the thread that can go on for free. A run ends at a state that
 * has been reached at no greater cost, from which everything that it could still do is tried.
 *
 * <p>Note [Preempting where it matters]: if nothing that the other threads do conflicts with an access, a preemption
 * before it may as well come after it, at no greater cost. So one is held back until the access has been seen to race.
 * If some run needs it, the run with the preemption one step later shows the race. An access is known by its thread's
 * digest, so a race that was seen beyond a remembered state still counts.
 *
 * <p>Note [The same on any number of cores]: runs are {@linkplain #accept accepted} one by one, in an order that does not
 * depend on how many were {@linkplain #next taken} at once. A run that has gone on past a state which an earlier one
 * of its batch reached counts only up to there.
 */
final class BoundedSearch {
    /** Past this many states no more are remembered, which costs time and loses nothing. */
    private static final int MAX_STATES = 16_000_000;

    /** Past this many branches the dearest are dropped, and their bound cannot be completed. */
    private static final int MAX_BRANCHES = 8_000_000;

    final int maxPreemptions;
    final int maxStaleReads;
    private final boolean everyState;

    /** The branches in hand, which have one cost, and those for later by their cost. */
    private Deque<Branch> current = new ArrayDeque<>(List.of(new Branch()));

    private final NavigableMap<Long, Deque<Branch>> later = new TreeMap<>();

    /** The preemptions before each access that has not been seen to race. */
    private final Map<Long, List<Branch>> heldBack = new HashMap<>();

    private int branches;

    /** For a state and a number of stale reads, the fewest preemptions that have reached it. */
    private final StateTable reached = new StateTable();

    /** The accesses that have been seen to race, and others before which the bound has forbidden a preemption. */
    private final StateTable racing = new StateTable();

    private final StateTable unpreempted = new StateTable();

    private int completed = -1;
    private int dropped = Integer.MAX_VALUE;
    private boolean bounded;

    /** With {@code everyState}, it preempts before every access. */
    BoundedSearch(int maxPreemptions, int maxStaleReads, boolean everyState) {
        this.maxPreemptions = maxPreemptions;
        this.maxStaleReads = maxStaleReads;
        this.everyState = everyState;
    }

    /** Up to so many branches to follow, and none at the end. Each must be accepted before more are taken. */
    List<BoundedRun> next(int most) {
        List<BoundedRun> runs = new ArrayList<>();
        while (runs.size() < most && (!current.isEmpty() || (runs.isEmpty() && takeCheapest()))) {
            Branch branch = current.remove();
            branches--;
            if (!covers(branch.state, branch)) {
                runs.add(new BoundedRun(this, branch));
            }
        }
        return runs;
    }

    private boolean takeCheapest() {
        Map.Entry<Long, Deque<Branch>> cheapest = later.pollFirstEntry();
        int preemptions = cheapest == null ? dropped : cheapest.getValue().element().preemptions;
        completed = Math.max(completed, Math.min(Math.min(preemptions, dropped) - 1, maxPreemptions));
        if (cheapest != null) {
            current = cheapest.getValue();
        }
        return cheapest != null;
    }

    /** Whether a state has been reached at no greater cost than a branch's. */
    boolean covers(long state, Branch branch) {
        for (int staleReads = 0; staleReads <= branch.staleReads; staleReads++) {
            if (reached.get(state + staleReads) <= branch.preemptions) {
                return true;
            }
        }
        return false;
    }

    private boolean reach(long state, Branch branch) {
        if (covers(state, branch)) {
            return false;
        }
        if (reached.size() < MAX_STATES) {
            reached.put(state + branch.staleReads, branch.preemptions);
        }
        return true;
    }

    /** Whether a run's branch is still needed, now that those before it have been accepted. */
    boolean needs(BoundedRun run) {
        return reach(run.branch.state, run.branch);
    }

    /** Takes what a needed run has found, and says whether it counts to its end. */
    boolean accept(BoundedRun run) {
        for (BoundedRun.Finding finding : run.findings) {
            long digest = finding.digest();
            switch (finding.kind()) {
                case STATE -> {
                    if (!reach(digest, run.branch)) {
                        return false;
                    }
                }
                case BRANCH, PREEMPTION -> offer(finding);
                case RACE -> raced(digest);
                case NO_PREEMPTION -> {
                    bounded = bounded || mayPreempt(digest);
                    if (!bounded) {
                        unpreempted.put(digest, 0);
                    }
                }
                case NO_STALE_READ -> bounded = true;
            }
        }
        return true;
    }

    private boolean mayPreempt(long position) {
        return everyState || racing.get(position) == 0;
    }

    private void offer(BoundedRun.Finding finding) {
        Branch branch = finding.branch();
        if (covers(branch.state, branch) || (branches >= MAX_BRANCHES && !makeRoomFor(branch))) {
            return;
        }
        branches++;
        if (finding.kind() == BoundedRun.Kind.PREEMPTION && !mayPreempt(finding.digest())) {
            heldBack.computeIfAbsent(finding.digest(), position -> new ArrayList<>(1))
                    .add(branch);
        } else {
            queue(branch);
        }
    }

    private boolean makeRoomFor(Branch branch) {
        Map.Entry<Long, Deque<Branch>> dearest = later.lastEntry();
        if (dearest == null || dearest.getKey() <= branch.cost()) {
            dropped = Math.min(dropped, branch.preemptions);
            return false;
        }
        dropped = Math.min(dropped, dearest.getValue().element().preemptions);
        branches -= dearest.getValue().size();
        later.pollLastEntry();
        return true;
    }

    private void queue(Branch branch) {
        later.computeIfAbsent(branch.cost(), cost -> new ArrayDeque<>()).add(branch);
    }

    private void raced(long position) {
        if (!mayPreempt(position)) {
            racing.put(position, 0);
            bounded = bounded || unpreempted.get(position) == 0;
            List<Branch> held = heldBack.remove(position);
            if (held != null) {
                held.forEach(this::queue);
            }
        }
    }

    /** The highest bound on preemptions that has been searched to its end; -1 if none has. */
    int completed() {
        return completed;
    }

    /** Whether it has left out schedules within the bounds, for lack of memory. */
    boolean hasDropped() {
        return dropped != Integer.MAX_VALUE;
    }

    /** Whether it has left a schedule out because of a bound. */
    boolean wasBounded() {
        return bounded;
    }
}
