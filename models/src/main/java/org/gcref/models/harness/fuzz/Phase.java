package org.gcref.models.harness.fuzz;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.machine.Work;
import org.gcref.models.program.scenario.Scenario;

/**
 * Some trials of a search, which feed it as they pass. What is tried is the same however many cores run it: a trial is
 * planned from the outcomes of just those that came at least a {@link #WINDOW} before it.
 */
public final class Phase {
    private static final int WINDOW = 64;

    private final Fuzzer fuzzer;
    private final Iterator<Planner.Plan> required;
    private final Iterator<Planner.Plan> optional;
    private final long allowance;
    private final long work;

    /** The trials that have begun and have not been settled, and the outcomes of those of them that have passed. */
    private final Deque<Begun> begun = new ArrayDeque<>();

    private final Deque<Outcome> passed = new ArrayDeque<>();
    private long committed;
    private long reported;
    private boolean closed;

    private record Begun(Planner.Plan plan, boolean optional) {}

    /** Hears of each trial that passes, with its part of the phase's {@link #work}. */
    public interface Listener {
        void passed(Outcome outcome, long work);
    }

    /** A phase that makes some trials whatever they cost, and then others until those have cost an allowance. */
    Phase(Fuzzer fuzzer, List<Planner.Plan> required, Stream<Planner.Plan> optional, long allowance) {
        this.fuzzer = fuzzer;
        this.required = required.iterator();
        this.optional = optional.iterator();
        this.allowance = allowance;
        work = Math.max(
                allowance,
                allowance + required.stream().mapToLong(Planner.Plan::estimate).sum());
    }

    /** What it is expected to cost. */
    public long work() {
        return work;
    }

    /**
     * Runs the trials, once, until one fails.
     *
     * @throws Stopped if the runner is, after which the search can still be saved
     */
    public Optional<Runner.Result<Scenario>> run(Runner runner, Listener listener) {
        Iterator<Candidate> candidates = new Iterator<>() {
            @Override
            public boolean hasNext() {
                return hasMore(listener);
            }

            @Override
            public Candidate next() {
                return begin();
            }
        };
        Optional<Runner.Result<Scenario>> failed;
        try {
            failed = runner.firstFailure(candidates, this::pass, WINDOW);
        } finally {
            close(listener);
        }
        return failed.map(result -> fuzzer.confirmed(runner, result));
    }

    private synchronized boolean hasMore(Listener listener) {
        if (closed) {
            return false;
        }
        settle(WINDOW - 1, listener);
        return required.hasNext() || (committed + Work.TRIAL <= allowance && optional.hasNext());
    }

    private synchronized Candidate begin() {
        boolean isOptional = !required.hasNext();
        Planner.Plan plan = (isOptional ? optional : required).next();
        begun.add(new Begun(plan, isOptional));
        committed += isOptional ? plan.estimate() : 0;
        return fuzzer.prepare(plan.candidate());
    }

    private synchronized void pass(Outcome outcome) {
        passed.add(outcome);
    }

    /** A thread of a runner that has been stopped may still ask for a trial. */
    private synchronized void close(Listener listener) {
        closed = true;
        settle(0, listener);
    }

    /** Learns from the oldest trials, until so many are left. */
    private void settle(int left, Listener listener) {
        while (begun.size() > left && !passed.isEmpty()) {
            Begun oldest = begun.remove();
            long estimate = oldest.plan().estimate();
            long cost = fuzzer.settle(oldest.plan().candidate());
            oldest.plan().charge().accept(cost);
            committed += oldest.optional() ? cost - estimate : 0;
            // The last trials may cost less than was expected of them, and no others follow.
            boolean last = closed && begun.isEmpty() && allowance != Long.MAX_VALUE;
            long part = last ? work - reported : Math.min(oldest.optional() ? cost : estimate, work - reported);
            reported += part;
            listener.passed(passed.remove(), part);
        }
    }
}
