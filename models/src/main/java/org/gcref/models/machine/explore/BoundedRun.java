package org.gcref.models.machine.explore;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * What is found along one {@link Branch} of a {@link BoundedSearch}. It only reads the search, and keeps its findings
 * for later, so several can be followed at once.
 */
final class BoundedRun {
    /** What a run can find. */
    enum Kind {
        /** It has reached a state. */
        STATE,
        /** Another choice, which is free or is a stale read. */
        BRANCH,
        /** Another choice, which preempts a thread at a position. */
        PREEMPTION,
        /** The access at a position races. */
        RACE,
        /** The bound forbids preempting at a position. */
        NO_PREEMPTION,
        /** The bound forbids a stale read. */
        NO_STALE_READ
    }

    /** One finding, with the state or the position that it is about, and the branch that it offers. */
    record Finding(Kind kind, long digest, Branch branch) {}

    final Branch branch;
    final List<Finding> findings = new ArrayList<>();

    /** Null if the branch was a detour. */
    @Nullable
    Ended ended;

    private final BoundedSearch search;

    /** For a detour, the run that takes it, of whose states the search has not heard yet. */
    private final @Nullable BoundedRun taker;

    private long lastState;
    private boolean wasAttempting;

    BoundedRun(BoundedSearch search, Branch branch) {
        this(search, branch, null);
    }

    private BoundedRun(BoundedSearch search, Branch branch, @Nullable BoundedRun taker) {
        this.search = search;
        this.branch = branch;
        this.taker = taker;
        lastState = branch.state;
    }

    BoundedRun detour(Branch taken) {
        return new BoundedRun(search, taken, this);
    }

    /** Drops the findings, to be followed again. */
    void reset() {
        findings.clear();
        lastState = branch.state;
        wasAttempting = false;
    }

    void raced(long position) {
        find(Kind.RACE, position);
    }

    /** Notes a choice that is about to be made. */
    void takes(Schedule run, Choice choice, Races races) {
        races.find(run, choice, this::raced);
        wasAttempting = run.threads().get(choice.thread()).isAttempting();
    }

    /**
     * Finds the other choices at a step, and says whether the usual one leads anywhere new.
     *
     * @param detours hears of those that are stale reads in an attempt
     */
    boolean isNew(Schedule run, Choice usual, int step, Consumer<Branch> detours) {
        ExploredThread thread = run.threads().get(usual.thread());
        long others = run.enabled() & ~(1L << thread.id);
        boolean branches = (others != 0 || run.ages(thread.id) > 1) && !thread.isRepeating();
        // Elsewhere two runs do not meet, or nothing is lost until they next can.
        if ((branches || wasAttempting) && !reach(run.state())) {
            return false;
        }
        if (!branches) {
            return true;
        }
        boolean goesOn = thread.id == run.lastThread();
        if (goesOn && others != 0 && branch.preemptions == search.maxPreemptions) {
            find(Kind.NO_PREEMPTION, thread.position());
            others = 0;
        }
        for (; others != 0; others &= others - 1) {
            findSwitch(run, step, Long.numberOfTrailingZeros(others), goesOn);
        }
        return reach(run.stateAt(thread.id)) && isNewFor(run, usual, step, detours);
    }

    /** One that has stale reads to choose from leads to the moment before them, and its own run finds those. */
    private void findSwitch(Schedule run, int step, int thread, boolean preempts) {
        int[] ages = run.distinctChoices(thread);
        Choice choice = new Choice(thread, ages[0]);
        long state = ages.length > 1 && mayBeStale() ? run.stateAt(thread) : run.stateAfter(choice);
        findings.add(new Finding(
                preempts ? Kind.PREEMPTION : Kind.BRANCH,
                run.threads().get(run.lastThread()).position(),
                new Branch(branch, step, choice, state, branch.preemptions + (preempts ? 1 : 0), branch.staleReads)));
    }

    /** The same as {@link #isNew}, once the thread has been chosen. */
    boolean isNewFor(Schedule run, Choice fresh, int step, Consumer<Branch> detours) {
        int[] ages = run.distinctChoices(fresh.thread());
        for (int index = 1; index < ages.length && mayBeStale(); index++) {
            Choice choice = new Choice(fresh.thread(), ages[index]);
            // What has no bound costs nothing.
            int staleReads = search.maxStaleReads == Search.ALL ? 0 : branch.staleReads + 1;
            Branch stale = new Branch(branch, step, choice, run.stateAfter(choice), branch.preemptions, staleReads);
            findings.add(new Finding(Kind.BRANCH, 0, stale));
            if (run.threads().get(fresh.thread()).isAttempting() && !search.covers(stale.state, stale)) {
                detours.accept(stale);
            }
        }
        return reach(run.stateAfter(fresh));
    }

    private boolean mayBeStale() {
        boolean may = branch.staleReads < search.maxStaleReads;
        if (!may) {
            find(Kind.NO_STALE_READ, 0);
        }
        return may;
    }

    private boolean reach(long state) {
        if (state == lastState) {
            return true;
        }
        lastState = state;
        find(Kind.STATE, state);
        return !(taker != null && taker.hasReached(state)) && !search.covers(state, branch);
    }

    private boolean hasReached(long state) {
        for (int index = findings.size() - 1; index >= 0; index--) {
            if (findings.get(index).digest() == state) {
                return true;
            }
        }
        return branch.state == state;
    }

    private void find(Kind kind, long digest) {
        findings.add(new Finding(kind, digest, branch));
    }
}
