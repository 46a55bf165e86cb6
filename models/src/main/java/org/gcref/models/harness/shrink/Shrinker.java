package org.gcref.models.harness.shrink;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Stopped;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.explore.Exploration;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Invariant;
import org.gcref.spec.SettingsException;

/** Makes a failing trial as small as it can while the same invariant is still violated. */
public final class Shrinker {
    /** How long shrinking may take, unless the user says otherwise. */
    public static final int DEFAULT_SECONDS = 30;

    /**
     * The most runs in one shrink, and the most explored schedules, collections (counted once for each worker), lines
     * and heap words that they may add up to.
     */
    private static final int MAX_RUNS = 20_000;

    private static final long MAX_SCHEDULES = 100_000;
    private static final long MAX_COLLECTIONS = 200_000;
    private static final long MAX_LINES = 5_000_000;
    private static final long MAX_HEAP_WORDS = 2_000_000_000L;

    /** Each run that the watchdog gives up on may leave a thread spinning, so few are risked. */
    private static final int MAX_ABANDONED = 3;

    /** An edit shifts the schedule, so a scenario with threads gets this many to fail again in. */
    private static final int SCHEDULES = 12;

    /** How many schedules are tried to repeat a race that the hardware machine met. */
    private static final int FIRST_SCHEDULES = 500;

    /** The longest scenario whose schedules are worth searching. */
    private static final int SEARCHABLE_LINES = 20;

    private static final Duration PATIENCE = Duration.ofSeconds(4);

    /** For confirming a hang, which each step of its shrinking has to wait for. */
    private static final Duration SHORT_PATIENCE = Duration.ofSeconds(1);

    private final Runner runner;

    private Invariant invariant;
    private final String name;
    private Trial<Scenario> trial;
    private Failure failure;
    private Exploration.@Nullable Counterexample schedule;
    private long schedules;
    private long collections;
    private ScenarioText script;
    private int runs;
    private long lines;
    private long heapWords;
    private int abandoned;

    /** How many runs of a program that waits have hung. */
    private int stalls;

    /** Whether it took the watchdog to end the current trial. */
    private boolean hung;

    private Shrinker(Runner runner, Trial<Scenario> trial, Failure failure, Invariant invariant, Outcome outcome) {
        this.runner = runner;
        hung = outcome.abandoned();
        schedule = counterexample(outcome);
        this.trial = trial;
        this.failure = failure;
        this.invariant = invariant;
        name = trial.program().name();
        script = ScenarioText.of(trial.program());
    }

    /**
     * Shrinks a failed run, until no edit helps or the runner stops. An unmet expectation is left as it is: edits would
     * only make it wrong in other ways.
     */
    public static Finding shrink(Runner runner, Trial<Scenario> trial, Outcome outcome) {
        Finding whole = Finding.of(trial, outcome);
        Failure failure = whole.failure();
        Invariant invariant = failure.invariant();
        // Nor is a program that waits: without the line that it waits for, it would hang on any collector.
        return invariant == null
                        || (invariant == Invariant.TERMINATES && trial.program().waits())
                ? whole
                : new Shrinker(runner, trial, failure, invariant, outcome).shrink();
    }

    private static Exploration.@Nullable Counterexample counterexample(Outcome outcome) {
        Exploration exploration = outcome.exploration();
        return exploration == null ? null : exploration.counterexample();
    }

    private Finding shrink() {
        Trial<Scenario> whole = trial;
        try {
            reduce();
            if (!trial.equals(whole) && trial.search().isEmpty() && invariant != Invariant.TERMINATES) {
                Failure explained = runner.run(trial).failure();
                failure = explained != null && explained.invariant() == invariant ? explained : failure;
            }
        } catch (Stopped stopped) {
            // What has been kept so far fails too.
        }
        return new Finding(trial, failure, schedule);
    }

    private void reduce() {

        if (trial.isOnHardware()) {
            moveToCheckingMachine(FIRST_SCHEDULES);
        } else if (trial.search().filter(sampled -> sampled.samples() > 0).isPresent()) {
            // A failure that needs no weak memory is much quicker to shrink there.
            moveToCheckingMachine(SCHEDULES);
        }
        Optional<Search> search = trial.search();
        if (trial.subject().workers() > 1) {
            // If it is no race between workers, every run is many times quicker without them.
            attempt(script, trial.subject().with(Subject.WORKERS, "1"), trial.schedule());
        }
        for (ScenarioText before = new ScenarioText(List.of()); !script.equals(before) && hasBudget(); ) {
            before = script;
            removeLines();
            editLines();
            for (String key : trial.subject().settings().explicit().keySet()) {
                Subject subject = trial.subject();
                Subject plainer =
                        new Subject(subject.collector(), subject.settings().without(key));
                if (plainer.workers() <= subject.workers()) {
                    attempt(script, plainer, trial.schedule());
                }
            }
        }
        if (search.isPresent() && search.get().samples() > 0 && script.size() <= SEARCHABLE_LINES) {
            // A sample is rarely the simplest schedule, and the scenario may now be small enough to search.
            Search bounded = search.get().sampling(0, 0).limitedTo(MAX_SCHEDULES / 10);
            keepIfFailing(new Trial<>(trial.subject(), trial.program(), bounded), found -> found == invariant);
        } else if (search.isEmpty()
                && invariant != Invariant.TERMINATES
                && !mayRace(trial.subject(), trial.program())) {
            runs = 0;
            collections = 0;
            attempt(script, trial.subject(), OptionalLong.empty());
        }
    }

    /**
     * The checking machine repeats a race exactly and finds a hang without waiting, though it may name another
     * invariant.
     */
    private void moveToCheckingMachine(int tries) {
        int seeds = mayRace(trial.subject(), trial.program()) ? tries : 1;
        for (int seed = 0; seed < seeds && hasBudget() && trial.schedule().isEmpty(); seed++) {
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

    private boolean accept(ScenarioText candidate) {
        lines += candidate.size();
        return candidate.isSimplerThan(script) && attempt(candidate, trial.subject(), trial.schedule());
    }

    /** Runs a candidate, and keeps it if it fails in the same way. */
    private boolean attempt(ScenarioText candidate, Subject subject, OptionalLong seed) {
        try {
            Scenario scenario = Scenario.parse(name, candidate.text())
                    .withDefaultHeap(trial.program().heapWords());
            Optional<Search> search = trial.search().map(this::narrowed);
            int tries = mayRace(subject, scenario) && search.isEmpty() ? SCHEDULES : 1;
            // An edit that leaves a thread waiting for ever does so under every schedule, and each would run long.
            int stalled = stalls;
            for (int i = 0; i < tries && hasBudget() && stalls == stalled; i++) {
                OptionalLong varied = seed.isPresent() ? OptionalLong.of(seed.getAsLong() + i) : seed;
                if (keepIfFailing(
                        new Trial<>(search.isPresent() ? subject.forExploring() : subject, scenario, varied, search),
                        found -> found == invariant)) {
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
        Outcome outcome = runner.withPatience(hung ? SHORT_PATIENCE : PATIENCE)
                .withoutDiagnosis()
                .run(candidate);
        abandoned += outcome.abandoned() ? 1 : 0;
        collections += outcome.collections() * candidate.subject().workers();
        schedules += outcome.schedules();
        Failure found = outcome.failure();
        Invariant violated = found == null ? null : found.invariant();
        stalls += violated == Invariant.TERMINATES && candidate.program().waits() ? 1 : 0;
        // This runner has too little patience to establish a hang, so it may only confirm one.
        if (found == null || violated == null || !wanted.test(violated) || (outcome.abandoned() && !hung)) {
            return false;
        }
        trial = candidate;
        failure = found;
        invariant = violated;
        hung = outcome.abandoned();
        schedule = counterexample(outcome);
        return true;
    }

    private boolean hasBudget() {
        return !runner.isStopped()
                && runs < MAX_RUNS
                && collections < MAX_COLLECTIONS
                && schedules < MAX_SCHEDULES
                && lines < MAX_LINES
                && heapWords < MAX_HEAP_WORDS
                && abandoned < MAX_ABANDONED;
    }

    private static boolean mayRace(Subject subject, Scenario scenario) {
        return scenario.hasThreads()
                || subject.workers() > 1
                || subject.guarantees().concurrentCycles();
    }

    /** A smaller scenario need not be searched beyond the bounds that this one fails within. */
    private Search narrowed(Search search) {
        Exploration.Counterexample known = schedule;
        Search bounded = known == null || search.samples() > 0
                ? search
                : Search.of(known.preemptions(), known.staleReads()).throughEveryState();
        return (search.weak() ? bounded : bounded.sequentiallyConsistent()).limitedTo(MAX_SCHEDULES / 50);
    }
}
