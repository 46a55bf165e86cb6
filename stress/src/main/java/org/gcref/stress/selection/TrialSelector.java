package org.gcref.stress.selection;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.DefaultTrials;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.gate.PlannedTrial;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Stopped;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.mutation.faults.Fault;
import org.gcref.models.mutation.faults.FaultRunner;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.scenario.Scenario;
import org.pitest.mutationtest.engine.MutationDetails;

/**
 * Chooses one collector's default trials: those that fit in a share of the time, and then every group without which a
 * seeded fault or a mutant would get through.
 */
public final class TrialSelector {
    /** How often a failure on real threads must recur to count as more than luck. */
    private static final int REPEATS = 4;

    private static final Duration PATIENCE_WITH_MUTANTS = Duration.ofSeconds(3);

    private final Runner runner;
    private final Subject sound;
    private final int effort;
    private final Mutants mutants;
    private final Map<PlannedTrial.Group, Gate.Tally> costs = new LinkedHashMap<>();
    private final Set<PlannedTrial.Group> kept = new HashSet<>();
    private final Map<PlannedTrial.Group, Set<String>> catches = new HashMap<>();

    /** What became of a fault or a mutant. */
    public enum Fate {
        /** A group that was kept anyway caught it, or the guided search did. */
        CAUGHT,
        /** One more group was kept, which catches it. */
        NEEDED_MORE,
        /** It passes every trial, or is a mutant that takes much longer over them than the collector does. */
        SURVIVED
    }

    /** A selector that counts on a guided search of this {@linkplain Budget#effort effort}. */
    public TrialSelector(Runner runner, Subject sound, int effort) {
        this.effort = effort;
        this.runner = runner.withoutDiagnosis();
        this.sound = sound;
        mutants = new Mutants(sound);
    }

    /**
     * Times every trial, and keeps those that fit in a share of the whole.
     *
     * @throws BadInput if the collector fails one
     */
    public void measure(int percent) {
        costs.clear();
        List<PlannedTrial> trials = trials(sound, 1);
        Iterator<PlannedTrial> passed = trials.iterator();
        runner.firstFailure(
                        trials.iterator(),
                        outcome -> costs.merge(passed.next().group(), Gate.Tally.of(outcome), Gate.Tally::plus))
                .ifPresent(failed -> {
                    throw new BadInput("gcref: " + sound.name() + " fails "
                            + failed.trial().program().name() + " as it is; see gcref check --all-trials");
                });
        Map<PlannedTrial.Group, Long> nanos = new LinkedHashMap<>();
        costs.forEach((group, tally) -> nanos.put(group, tally.time().toNanos()));
        kept.clear();
        kept.addAll(TimeShares.fill(nanos, percent));
    }

    private List<PlannedTrial> trials(Subject subject, long seed) {
        Gate gate = new Gate(runner, Budget.all(seed, Budget.PROGRAMS, Budget.OBJECTS));
        List<PlannedTrial> trials = new ArrayList<>();
        Stream.of(Judge.values()).forEach(judge -> gate.trials(judge, subject).forEachRemaining(trials::add));
        return trials;
    }

    /** Tries a fault under each seed from 1 to {@code seeds}, and returns its worst fate. */
    public Fate tryFault(FaultRunner faultRunner, Fault fault, int seeds) {
        Subject faulty = LoopGuard.guarding(faultRunner.build(fault, sound), (name, bytes) -> bytes)
                .rebuild(sound);
        Fate worst = Fate.CAUGHT;
        for (int seed = 1; seed <= seeds; seed++) {
            worst = Collections.max(List.of(worst, attempt(runner, fault.name(), faulty, seed)));
        }
        LoopGuard.next();
        return worst;
    }

    /** Tries a sample of mutants, telling {@code fates} of each. */
    public void tryMutants(int count, Consumer<Fate> fates) {
        if (count > 0) {
            new Gate(runner, Budget.quick(1)).check(mutants.watched(), Set.of(Judge.LIBRARY), (judge, work) -> {});
        }
        // One that collects at every allocation, say, has far more schedules to search.
        Duration limit = costs.values().stream()
                .map(Gate.Tally::time)
                .reduce(PATIENCE_WITH_MUTANTS.multipliedBy(2), Duration::plus);
        for (MutationDetails mutation : mutants.sample(count, 1)) {
            try {
                fates.accept(attempt(
                        runner.withPatience(PATIENCE_WITH_MUTANTS).within(limit),
                        Mutants.name(mutation),
                        mutants.apply(mutation),
                        1));
            } catch (Stopped stopped) {
                if (runner.isStopped()) {
                    throw stopped;
                }
                fates.accept(Fate.SURVIVED);
            } catch (RuntimeException | LinkageError unusable) {
                // It refuses its own settings, say, which check reports as well.
                fates.accept(Fate.CAUGHT);
            } finally {
                LoopGuard.next();
            }
        }
    }

    private Fate attempt(Runner on, String name, Subject faulty, long seed) {
        List<PlannedTrial> trials = trials(faulty, seed);
        // The kept ones in the gate's order, and then the others, the cheapest group first.
        trials.sort(Comparator.comparing(trial -> kept.contains(trial.group())
                ? Duration.ZERO
                : costs.getOrDefault(trial.group(), Gate.Tally.NONE).time()));
        AtomicInteger next = new AtomicInteger();
        while (true) {
            Optional<Runner.Result<Scenario>> failed =
                    on.firstFailure(trials.listIterator(next.get()), outcome -> next.incrementAndGet());
            if (failed.isEmpty()) {
                return isFoundByTheSearch(on, faulty, seed) ? Fate.CAUGHT : Fate.SURVIVED;
            }
            PlannedTrial.Group group = trials.get(next.getAndIncrement()).group();
            if (recurs(on, failed.get())) {
                if (!kept.contains(group) && isFoundByTheSearch(on, faulty, seed)) {
                    return Fate.CAUGHT;
                }
                catches.computeIfAbsent(group, absent -> new TreeSet<>()).add(name);
                return kept.add(group) ? Fate.NEEDED_MORE : Fate.CAUGHT;
            }
        }
    }

    /** The guided search always runs, so what it finds needs no group. */
    private boolean isFoundByTheSearch(Runner on, Subject faulty, long seed) {
        Set<Judge> guided = EnumSet.range(Judge.CORPUS, Judge.SEARCH);
        return new Gate(on, Budget.quick(seed).withEffort(effort))
                        .check(faulty, guided, (judge, work) -> {})
                        .failed()
                != null;
    }

    private static boolean recurs(Runner on, Runner.Result<Scenario> failed) {
        Trial<Scenario> trial = failed.trial();
        if (failed.outcome().abandoned()) {
            return !trial.isOnHardware() || !trial.program().hasThreads();
        }
        return !trial.isOnHardware()
                || IntStream.range(0, REPEATS).allMatch(again -> on.run(trial).failure() != null);
    }

    /** The choice so far. */
    public DefaultTrials choice() {
        Map<String, DefaultTrials.Entry> entries = new LinkedHashMap<>();
        costs.forEach((group, tally) -> entries.put(
                group.toString(),
                new DefaultTrials.Entry(
                        tally.trials(),
                        tally.time().toMillis(),
                        kept.contains(group),
                        String.join(" ", catches.getOrDefault(group, Set.of())))));
        return new DefaultTrials(entries);
    }
}
