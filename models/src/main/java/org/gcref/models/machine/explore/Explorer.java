package org.gcref.models.machine.explore;

import java.util.function.Consumer;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.SettingsException;

/** Runs a body under schedule after schedule, until one fails or the search is done. */
public final class Explorer {
    private final Search search;
    private final int identity;
    private final Consumer<ExploringMachine> body;
    private final Consumer<String> listener;
    private final ThreadPool pool;
    private long schedules;
    private long executions;
    private boolean gaveUp;

    private Explorer(
            Search search,
            String identity,
            Consumer<ExploringMachine> body,
            Consumer<String> listener,
            ThreadPool pool) {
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
        try (ThreadPool pool = new ThreadPool()) {
            Explorer explorer = new Explorer(search, identity, body, listener, pool);
            if (!search.replay().isEmpty()) {
                return explorer.replay(Token.parse(search.replay()));
            }
            return search.samples() > 0 ? explorer.sample() : explorer.search();
        }
    }

    private Exploration sample() {
        Schedule failed = firstFailure(new PrioritySampler(search));
        return result(Exploration.Coverage.SAMPLED, failed, false);
    }

    private Exploration search() {
        int staleReads = search.weak() ? search.staleReads() : 0;
        Chooser chooser = search.preemptions() == Search.ALL
                ? new ReducedSearch(staleReads)
                : new BoundedSearch(search.preemptions(), staleReads);
        Schedule failed = firstFailure(chooser);
        if (failed == null) {
            return result(
                    gaveUp || chooser.wasBounded() ? Exploration.Coverage.BOUNDED : Exploration.Coverage.EXHAUSTIVE,
                    null,
                    false);
        }
        // Look again with ever more preemptions, and then with ever more stale reads, for a simpler one.
        for (int preemptions = 0; preemptions < failed.preemptions() && !gaveUp; preemptions++) {
            failed = simpler(failed, preemptions, staleReads);
        }
        boolean fewest = !gaveUp;
        for (int stale = 0; stale < failed.staleReads() && !gaveUp; stale++) {
            failed = simpler(failed, failed.preemptions(), stale);
        }
        return result(Exploration.Coverage.BOUNDED, failed, fewest);
    }

    private Schedule simpler(Schedule failed, int preemptions, int staleReads) {
        Schedule found = firstFailure(new BoundedSearch(preemptions, staleReads));
        return found != null ? found : failed;
    }

    private @Nullable Schedule firstFailure(Chooser chooser) {
        Schedule run;
        do {
            if (schedules == search.maxSchedules()) {
                gaveUp = true;
                return null;
            }
            schedules++;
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
            executions += machine.schedule().haltedBy() == null ? 1 : 0;
            // Threads that the body did not wait for end with it.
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
