package org.gcref.models.check;

import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.gcref.models.judge.Probe;
import org.gcref.models.judge.Subject;
import org.gcref.models.run.BadInput;
import org.gcref.models.run.Failure;
import org.gcref.models.run.Outcome;
import org.gcref.models.run.Runner;
import org.gcref.models.run.Trial;
import org.gcref.models.scenario.Scenario;
import org.gcref.spec.Invariant;
import org.gcref.spec.SettingsException;

/** Makes a failing trial as small as it can while the same invariant is still violated. */
public final class Shrinker {
    /** The most runs in one shrink, and the most lines and heap words that they may add up to. */
    private static final int MAX_RUNS = 20_000;

    private static final long MAX_LINES = 5_000_000;
    private static final long MAX_HEAP_WORDS = 2_000_000_000L;

    /** Each run that the watchdog gives up on may leave a thread spinning, so few are risked. */
    private static final int MAX_ABANDONED = 3;

    /** An edit shifts the schedule, so a scenario with threads gets this many to fail again in. */
    private static final int SCHEDULES = 12;

    /** How many schedules are tried to repeat a race that the hardware machine met. */
    private static final int FIRST_SCHEDULES = 500;

    private static final Runner RUNNER = new Runner(Duration.ofSeconds(1), Probe.NONE);

    private Invariant invariant;
    private final String name;
    private Trial<Scenario> trial;
    private Failure failure;
    private Script script;
    private int runs;
    private long lines;
    private long heapWords;
    private int abandoned;

    /** Whether it took the watchdog to end the current trial. */
    private boolean hung;

    private Shrinker(Trial<Scenario> trial, Failure failure, Invariant invariant, boolean hung) {
        this.hung = hung;
        this.trial = trial;
        this.failure = failure;
        this.invariant = invariant;
        name = trial.program().name();
        script = Script.of(trial.program());
    }

    /** Shrinks a failed run. An unmet expectation is left as it is: edits would only make it wrong in other ways. */
    public static Finding shrink(Trial<Scenario> trial, Outcome outcome) {
        Failure failure = outcome.failure();
        if (failure == null) {
            throw new IllegalArgumentException("the run did not fail");
        }
        Invariant invariant = failure.invariant();
        return invariant == null
                ? new Finding(trial, failure)
                : new Shrinker(trial, failure, invariant, outcome.abandoned()).shrink();
    }

    private Finding shrink() {

        if (trial.schedule().isEmpty()) {
            moveToCheckingMachine();
        }
        for (Script before = new Script(List.of()); !script.equals(before) && hasBudget(); ) {
            before = script;
            removeLines();
            editLines();
            for (String key : trial.subject().settings().explicit().keySet()) {
                Subject subject = trial.subject();
                attempt(
                        script,
                        new Subject(subject.collector(), subject.settings().without(key)),
                        trial.schedule());
            }
        }
        if (invariant != Invariant.TERMINATES && !trial.program().hasThreads()) {
            runs = 0;
            attempt(script, trial.subject(), OptionalLong.empty());
        }
        return new Finding(trial, failure);
    }

    /** The checking machine repeats a race exactly and finds a hang without waiting, though it may name another invariant. */
    private void moveToCheckingMachine() {
        int schedules = trial.program().hasThreads() ? FIRST_SCHEDULES : 1;
        for (int seed = 0; seed < schedules && hasBudget() && trial.schedule().isEmpty(); seed++) {
            lines += script.size();
            try {
                keepIfFailing(new Trial<>(trial.subject(), trial.program(), OptionalLong.of(seed)), found -> true);
            } catch (BadInput | SettingsException notOnThisMachine) {
                return;
            }
        }
    }

    private void removeLines() {
        for (int chunk = Math.max(1, script.size() / 2); chunk > 0; chunk /= 2) {
            // The heap line stays: without it every run would be on a large heap.
            int first = script.size() > 0 && script.lines().get(0).get(0).equalsIgnoreCase("heap") ? 1 : 0;
            for (int end = script.size(); end > first && hasBudget(); end -= chunk) {
                accept(script.without(Math.max(first, end - chunk), end));
            }
        }
    }

    private void editLines() {
        for (int index = 0; index < script.size() && hasBudget(); ) {
            if (script.edits(index).stream().noneMatch(edit -> hasBudget() && accept(edit.get()))) {
                index++;
            }
        }
    }

    private boolean accept(Script candidate) {
        lines += candidate.size();
        return candidate.isSimplerThan(script) && attempt(candidate, trial.subject(), trial.schedule());
    }

    /** Runs a candidate, and keeps it if it fails in the same way. */
    private boolean attempt(Script candidate, Subject subject, OptionalLong schedule) {
        try {
            Scenario scenario = Scenario.parse(name, candidate.text());
            int tries = scenario.hasThreads() ? SCHEDULES : 1;
            for (int i = 0; i < tries && hasBudget(); i++) {
                OptionalLong varied = schedule.isPresent() ? OptionalLong.of(schedule.getAsLong() + i) : schedule;
                if (keepIfFailing(new Trial<>(subject, scenario, varied), found -> found == invariant)) {
                    script = candidate;
                    return true;
                }
            }
            return false;
        } catch (BadInput | SettingsException notAProgram) {
            return false;
        }
    }

    private boolean keepIfFailing(Trial<Scenario> candidate, Predicate<Invariant> wanted) {
        runs++;
        heapWords += candidate.program().heapWords();
        Outcome outcome = RUNNER.run(candidate);
        abandoned += outcome.abandoned() ? 1 : 0;
        Failure found = outcome.failure();
        Invariant violated = found == null ? null : found.invariant();
        // This runner has too little patience to establish a hang, so it may only confirm one.
        if (found == null || violated == null || !wanted.test(violated) || (outcome.abandoned() && !hung)) {
            return false;
        }
        trial = candidate;
        failure = found;
        invariant = violated;
        hung = outcome.abandoned();
        return true;
    }

    private boolean hasBudget() {
        return runs < MAX_RUNS && lines < MAX_LINES && heapWords < MAX_HEAP_WORDS && abandoned < MAX_ABANDONED;
    }
}
