package org.gcref.models.machine.explore;

import java.util.Optional;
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
    private final ThreadPool pool;
    private final Progress progress;
    private long schedules;
    private long executions;
    private boolean gaveUp;

    /** The highest bound on preemptions that has been searched to its end; -1 if none has. */
    private int completed = -1;

    /** Hears, before each run of a search, how far it is. */
    public interface Progress {
        void searched(long schedules, int completedPreemptions);
    }

    private Explorer(
            Search search,
            String identity,
            Consumer<ExploringMachine> body,
            Consumer<String> listener,
            Progress progress,
            ThreadPool pool) {
        this.progress = progress;
        this.search = search;
        this.identity = (identity + search.weak()).hashCode();
        this.body = body;
        this.listener = listener;
        this.pool = pool;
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
        return explore(search, identity, body, listener, (schedules, completed) -> {});
    }

    /** The same, saying how far it is. */
    public static Exploration explore(
            Search search,
            String identity,
            Consumer<ExploringMachine> body,
            Consumer<String> listener,
            Progress progress) {
        try (ThreadPool pool = new ThreadPool()) {
            Explorer explorer = new Explorer(search, identity, body, listener, progress, pool);
            if (!search.replay().isEmpty()) {
                return explorer.replay(Token.parse(search.replay()));
            }
            return search.samples() > 0 ? explorer.sample() : explorer.search();
        }
    }

    private Exploration sample() {
        Chooser chooser = search.delays().<Chooser>map(Explorer::delayed).orElseGet(() -> new PrioritySampler(search));
        return result(Exploration.Coverage.SAMPLED, firstFailure(chooser), false);
    }

    private static DelayedRun delayed(Delays delays) {
        DelayedRun run = new DelayedRun(delays);
        Optional.ofNullable(RunThread.feedback()).ifPresent(feedback -> feedback.offer(run::pauses));
        return run;
    }

    private Exploration search() {
        int staleReads = search.weak() ? search.staleReads() : 0;
        Schedule failed = null;
        if (search.preemptions() == Search.ALL) {
            Chooser chooser = staleReads == Search.ALL ? new GraphSearch() : new ReducedSearch(staleReads);
            failed = firstFailure(chooser);
            if (failed == null) {
                return passed(chooser);
            }
        }
        // One bound at a time, so that the first failure has the fewest preemptions. Each costs far more than all
        // before it.
        for (int preemptions = 0; failed == null || (!gaveUp && preemptions < failed.preemptions()); preemptions++) {
            BoundedSearch chooser = new BoundedSearch(preemptions, staleReads, search.everyState());
            Schedule found = firstFailure(chooser);
            failed = found != null ? found : failed;
            if (failed == null) {
                completed = gaveUp ? completed : preemptions;
                if (gaveUp || preemptions == search.preemptions() || !chooser.neededPreemptions()) {
                    return passed(chooser);
                }
            }
        }

        boolean fewest = !gaveUp;
        for (int stale = 0; stale < failed.staleReads() && !gaveUp; stale++) {
            Schedule found = firstFailure(new BoundedSearch(failed.preemptions(), stale, search.everyState()));
            failed = found != null ? found : failed;
        }
        return result(Exploration.Coverage.BOUNDED, failed, fewest);
    }

    private Exploration passed(Chooser chooser) {
        return result(
                gaveUp || chooser.wasBounded() ? Exploration.Coverage.BOUNDED : Exploration.Coverage.EXHAUSTIVE,
                null,
                false);
    }

    private @Nullable Schedule firstFailure(Chooser chooser) {
        Schedule run;
        do {
            if (schedules == search.maxSchedules()) {
                gaveUp = true;
                return null;
            }
            progress.searched(schedules++, completed);
            run = run(chooser, null);
            if (failure(run) != null) {
                return run;
            }
        } while (chooser.advance(run));
        return null;
    }

    private Schedule run(Chooser chooser, @Nullable Trace trace) {
        ExploringMachine machine = new ExploringMachine(chooser, pool, listener, trace, search.weak());
        try {
            body.accept(machine);
            machine.schedule().finish();
            executions++;
            // Threads that are blocked for good end with it.
            machine.cutShort();
        } catch (RuntimeException | Error e) {
            machine.halt(e);
        }
        pool.drain();
        return machine.schedule();
    }

    private static @Nullable Throwable failure(Schedule run) {
        return run.haltedBy() instanceof Schedule.Cut ? null : run.haltedBy();
    }

    private Exploration result(Exploration.Coverage coverage, @Nullable Schedule failed, boolean fewest) {
        if (failed == null) {
            return new Exploration(coverage, schedules, executions, !gaveUp, null);
        }
        Trace trace = new Trace();
        Exploration.Counterexample shown = show(run(new Token(identity, 0, failed.deviations()), trace), trace, fewest);
        if (shown == null) {
            throw new IllegalStateException(
                    "a failing schedule passed when it was repeated, so the collector depends on"
                            + " something outside the machine: " + failure(failed));
        }
        return new Exploration(coverage, schedules, executions, true, shown);
    }

    private Exploration.@Nullable Counterexample show(Schedule run, Trace trace, boolean fewest) {
        Throwable cause = failure(run);
        String token = new Token(identity, trace.code(), run.deviations()).toString();
        return cause == null
                ? null
                : new Exploration.Counterexample(
                        cause, run.preemptions(), run.staleReads(), fewest, token, trace.render(run.threads()));
    }

    private Exploration replay(Token token) {
        if (token.program() != identity) {
            throw new SettingsException("the replay token is for another scenario, collector, setting or memory model");
        }
        Trace trace = new Trace();
        Schedule run = run(token, trace);
        if (trace.code() != token.code()) {
            throw Token.forOtherCode();
        }
        return new Exploration(Exploration.Coverage.SAMPLED, 1, executions, true, show(run, trace, false));
    }
}
