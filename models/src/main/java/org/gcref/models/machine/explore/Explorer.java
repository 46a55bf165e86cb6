package org.gcref.models.machine.explore;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.RunThread;
import org.gcref.spec.SettingsException;

/** Runs a body under schedule after schedule, until one fails or the search is done. */
public final class Explorer {
    private final Search search;
    private final int identity;
    private final Consumer<ExploringMachine> body;
    private final Consumer<String> listener;
    private final Cores cores;
    private final Progress progress;
    private long schedules;
    private long executions;
    private boolean gaveUp;

    /** Hears how far a search is. */
    public interface Progress {
        /**
         * Is called for each run.
         *
         * @param completedPreemptions the highest bound that has been searched to its end; -1 if none has
         */
        void searched(long schedules, int completedPreemptions);
    }

    private Explorer(
            Search search,
            String identity,
            Consumer<ExploringMachine> body,
            Consumer<String> listener,
            Progress progress,
            Cores cores) {
        this.progress = progress;
        this.search = search;
        this.identity = (identity + search.weak()).hashCode();
        this.body = body;
        this.listener = listener;
        this.cores = cores;
    }

    /**
     * Explores a body, which must depend on nothing but its machine. It fails by throwing or by halting the machine. If
     * it does, its last run is the counterexample.
     *
     * @param identity what a replay token is for
     * @param listener hears every announced step of every run
     * @throws SettingsException if the search's replay token is malformed, or is not for this body
     */
    public static Exploration explore(
            Search search, String identity, Consumer<ExploringMachine> body, Consumer<String> listener) {
        return explore(search, identity, body, listener, (schedules, completed) -> {}, List.of());
    }

    /**
     * The same, saying how far it is.
     *
     * @param otherCores where a search with a bound on preemptions may also run the body and the listener. The result
     *     is the same with any number.
     */
    public static Exploration explore(
            Search search,
            String identity,
            Consumer<ExploringMachine> body,
            Consumer<String> listener,
            Progress progress,
            List<Executor> otherCores) {
        try (Cores cores = new Cores(otherCores)) {
            Explorer explorer = new Explorer(search, identity, body, listener, progress, cores);
            if (!search.replay().isEmpty()) {
                return explorer.replay(Token.parse(search.replay()));
            }
            if (search.samples() > 0) {
                return explorer.sample();
            }
            return search.preemptions() == Search.ALL ? explorer.searchAll() : explorer.searchWithinBounds();
        }
    }

    private Exploration sample() {
        Chooser.Series chooser =
                search.delays().<Chooser.Series>map(Explorer::delayed).orElseGet(() -> new PrioritySampler(search));
        Ended failed = firstFailure(chooser);
        return failed == null
                ? passed(Exploration.Coverage.SAMPLED)
                : failed(Exploration.Coverage.SAMPLED, failed, false);
    }

    private static DelayedRun delayed(Delays delays) {
        DelayedRun run = new DelayedRun(delays);
        Optional.ofNullable(RunThread.feedback()).ifPresent(feedback -> feedback.offer(run::pauses));
        return run;
    }

    private int maxStaleReads() {
        return search.weak() ? search.staleReads() : 0;
    }

    private Exploration searchAll() {
        Chooser.Series chooser = maxStaleReads() == Search.ALL ? new GraphSearch() : new ReducedSearch(maxStaleReads());
        Ended failed = firstFailure(chooser);
        if (failed == null) {
            return passed(chooser.wasBounded());
        }
        Ended cheapest = firstFailure(new BoundedSearch(failed.preemptions(), maxStaleReads(), search.everyState()));
        return withFewestStaleReads(cheapest != null ? cheapest : failed);
    }

    private Exploration searchWithinBounds() {
        BoundedSearch bounded = new BoundedSearch(search.preemptions(), maxStaleReads(), search.everyState());
        Ended failed = firstFailure(bounded);
        return failed == null ? passed(bounded.wasBounded()) : withFewestStaleReads(failed);
    }

    /** A search without a bound on stale reads has not counted them. */
    private Exploration withFewestStaleReads(Ended failed) {
        boolean fewest = !gaveUp;
        Ended fewer = maxStaleReads() == Search.ALL && failed.staleReads() > 0
                ? firstFailure(new BoundedSearch(failed.preemptions(), failed.staleReads() - 1, search.everyState()))
                : null;
        return failed(Exploration.Coverage.BOUNDED, fewer != null ? fewer : failed, fewest);
    }

    /** Counts one more run, unless there have been too many. */
    private boolean mayRun(int completed) {
        boolean may = schedules < search.maxSchedules();
        gaveUp |= !may;
        if (may) {
            progress.searched(schedules++, completed);
        }
        return may;
    }

    private @Nullable Ended firstFailure(Chooser.Series chooser) {
        while (mayRun(-1)) {
            Schedule run = run(chooser, null, cores.own);
            Ended ended = Ended.of(run);
            executions += ended.whole() ? 1 : 0;
            if (ended.failure() != null) {
                return ended;
            }
            if (!chooser.advance(run)) {
                break;
            }
        }
        return null;
    }

    private @Nullable Ended firstFailure(BoundedSearch bounded) {
        for (List<BoundedRun> batch = bounded.next(1); !batch.isEmpty(); batch = bounded.next(cores.batch())) {
            cores.runAll(batch, this::follow);
            for (BoundedRun run : batch) {
                if (!bounded.needs(run)) {
                    continue;
                }
                if (!mayRun(bounded.completed())) {
                    return null;
                }
                Ended ended = bounded.accept(run) ? run.ended : null;
                executions += ended != null && ended.whole() ? 1 : 0;
                if (ended != null && ended.failure() != null) {
                    gaveUp |= bounded.hasDropped();
                    return ended;
                }
            }
        }
        gaveUp |= bounded.hasDropped();
        return null;
    }

    private void follow(BoundedRun own, ThreadPool pool) {
        List<BoundedRun.Finding> found = own.branch.found;
        if (found != null) {
            own.findings.addAll(found);
            own.branch.found = null;
            return;
        }
        for (Set<Long> avoided = new HashSet<>(); own.ended == null; ) {
            own.reset();
            BranchFollower follower = new BranchFollower(own, avoided);
            Ended ended = Ended.of(run(follower, null, pool));
            own.ended = follower.mustBeRepeated(ended) ? null : ended;
        }
    }

    private Schedule run(Chooser chooser, @Nullable Trace trace, ThreadPool pool) {
        ExploringMachine machine = new ExploringMachine(chooser, pool, listener, trace, search.weak());
        try {
            body.accept(machine);
            machine.schedule().finish();
            // Threads that are blocked for good end with it.
            machine.cutShort();
        } catch (RuntimeException | Error e) {
            machine.halt(e);
        }
        pool.drain();
        return machine.schedule();
    }

    private Exploration passed(boolean bounded) {
        return passed(gaveUp || bounded ? Exploration.Coverage.BOUNDED : Exploration.Coverage.EXHAUSTIVE);
    }

    private Exploration passed(Exploration.Coverage coverage) {
        return new Exploration(coverage, schedules, executions, !gaveUp, null);
    }

    private Exploration failed(Exploration.Coverage coverage, Ended failed, boolean fewest) {
        // Few failures need failed attempts forgotten, and a trace is easier to follow with them remembered.
        Exploration.Counterexample shown =
                show(new Token(identity, 0, failed.deviations(), false), new Trace(), fewest);
        if (shown == null && failed.forgets()) {
            shown = show(new Token(identity, 0, failed.deviations(), true), new Trace(), fewest);
        }
        if (shown == null) {
            throw new IllegalStateException(
                    "a failing schedule passed when it was repeated, so the collector depends on"
                            + " something outside the machine: " + failed.failure());
        }
        return new Exploration(coverage, schedules, executions, true, shown);
    }

    private Exploration.@Nullable Counterexample show(Token token, Trace trace, boolean fewest) {
        Schedule run = run(token, trace, cores.own);
        Throwable cause = Ended.of(run).failure();
        String text = new Token(identity, trace.code(), run.deviations(), token.forgetsFailedAttempts()).toString();
        return cause == null
                ? null
                : new Exploration.Counterexample(
                        cause, run.preemptions(), run.staleValues(), fewest, text, trace.render(run.threads()));
    }

    private Exploration replay(Token token) {
        if (token.program() != identity) {
            throw new SettingsException("the replay token is for another scenario, collector, setting or memory model");
        }
        Trace trace = new Trace();
        Exploration.Counterexample shown = show(token, trace, false);
        if (trace.code() != token.code()) {
            throw Token.forOtherCode();
        }
        return new Exploration(Exploration.Coverage.SAMPLED, 1, shown == null ? 1 : 0, true, shown);
    }
}
