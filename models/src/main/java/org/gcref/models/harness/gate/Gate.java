package org.gcref.models.harness.gate;

import java.time.Duration;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.harness.fuzz.Corpus;
import org.gcref.models.harness.fuzz.Fuzzer;
import org.gcref.models.harness.instrument.ChangedMethods;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Stopped;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.harness.shrink.Shrinker;
import org.gcref.models.machine.Work;
import org.gcref.models.machine.explore.Exploration;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.SmallHeaps;
import org.gcref.models.program.scenario.Scenario;

/** Runs every judge on a collector, until one finds something. */
public final class Gate {
    private static final int SHORT_ENOUGH = 10;

    /** A longer list of changed methods points nowhere. */
    private static final int MOST_CHANGES = 6;

    private final Runner runner;
    private final Budget budget;

    public Gate(Runner runner, Budget budget) {
        this.runner = runner;
        this.budget = budget;
    }

    /**
     * What some trials that passed have established.
     *
     * @param endedEarly how many of them ended at an out-of-memory that the collector was entitled to
     * @param finished false if a search gave up, or if the runner was stopped before the last trial
     */
    public record Tally(
            long trials, long collections, long schedules, long endedEarly, Duration time, boolean finished) {
        public static final Tally NONE = new Tally(0, 0, 0, 0, Duration.ZERO, true);
        public static final Tally STOPPED = new Tally(0, 0, 0, 0, Duration.ZERO, false);

        public static Tally of(Outcome outcome) {
            Exploration search = outcome.exploration();
            return new Tally(
                    1,
                    outcome.collections(),
                    outcome.schedules(),
                    outcome.ending() == Outcome.Ending.OUT_OF_ROOM ? 1 : 0,
                    outcome.time(),
                    search == null || search.finished());
        }

        public Tally withTrials(long count) {
            return new Tally(count, collections, schedules, endedEarly, time, finished);
        }

        public Tally plus(Tally other) {
            return new Tally(
                    trials + other.trials,
                    collections + other.collections,
                    schedules + other.schedules,
                    endedEarly + other.endedEarly,
                    time.plus(other.time),
                    finished && other.finished);
        }
    }

    /**
     * What the gate established.
     *
     * @param passed for each judge up to the one that failed
     * @param failed null if no trial did
     * @param newMethods how many of the collector's methods its corpus has not seen
     */
    public record Report(Map<Judge, Tally> passed, @Nullable Failed failed, int newMethods) {
        public Tally total() {
            return passed.values().stream().reduce(Tally.NONE, Tally::plus);
        }

        /** A run that met no collection has established nothing. */
        public boolean isConclusive() {
            return total().collections() > 0 && total().finished();
        }
    }

    /** The first trial that failed, as it ran, and whose it was. */
    public record Failed(Judge judge, Subject subject, Trial<Scenario> trial, Outcome outcome) {
        public Finding finding() {
            return withChanges(Finding.of(trial, outcome), subject);
        }

        public Failure failure() {
            return finding().failure();
        }
    }

    /** What leaves something undone writes no bad word, so a failure also says which methods are new to the corpus. */
    private static Finding withChanges(Finding found, Subject subject) {
        Set<Integer> known = Corpus.shippedWith(subject.collector()).methods();
        List<String> changed = known.isEmpty() ? List.of() : ChangedMethods.of(subject.collector(), known);
        return changed.isEmpty() || changed.size() > MOST_CHANGES
                ? found
                : new Finding(
                        found.trial(),
                        found.failure().and("; changed since its corpus was made: " + String.join(", ", changed)),
                        found.schedule());
    }

    /** Checks one collector with every judge. */
    public Report check(Subject subject) {
        return check(subject, EnumSet.allOf(Judge.class), (judge, work) -> {});
    }

    /** The same with only some. {@code progress} hears of each trial that passes, with its part of the {@link #work}. */
    public Report check(Subject subject, Set<Judge> judges, BiConsumer<Judge, Double> progress) {
        return check(subject, judges, () -> GuidedJudges.usual(subject, budget), progress);
    }

    /** The same with another search. */
    public Report check(
            Subject subject, Set<Judge> judges, Supplier<GuidedJudges> guided, BiConsumer<Judge, Double> progress) {
        NavigableMap<Judge, Tally> passed = new ConcurrentSkipListMap<>();
        Failed failed = null;
        int newMethods = 0;
        try {
            failed = runListed(subject, judges, passed, progress);
            if (failed == null && judges.stream().anyMatch(Judge::isGuided)) {
                GuidedJudges search = guided.get();
                Fuzzer fuzzer = search.fuzzer();
                newMethods =
                        fuzzer.corpus().inputs().isEmpty() ? 0 : fuzzer.focus().size();
                failed = runGuided(search, judges, passed, progress);
            }
        } catch (Stopped stopped) {
            Judge reached = passed.isEmpty() ? Judge.LIBRARY : passed.lastKey();
            judges.stream()
                    .filter(judge -> judge.compareTo(reached) >= 0)
                    .forEach(judge -> passed.merge(judge, Tally.STOPPED, Tally::plus));
        }
        for (Judge judge : judges) {
            if (failed == null || judge.compareTo(failed.judge()) <= 0) {
                passed.putIfAbsent(judge, Tally.NONE);
            }
        }
        return new Report(new TreeMap<>(passed), failed, newMethods);
    }

    private @Nullable Failed runListed(
            Subject subject, Set<Judge> judges, Map<Judge, Tally> passed, BiConsumer<Judge, Double> progress) {
        DefaultTrials costs = DefaultTrials.of(subject);
        TrialQueue queue = new TrialQueue(judges, judge -> trials(judge, subject), budget);
        return runner.firstFailure(queue, outcome -> {
                    PlannedTrial.Group group = queue.close();
                    boolean noRace = group.judge().needsThreads() && outcome.schedules() == 1 && !subject.mayRace();
                    passed.merge(
                            group.judge(), noRace ? Tally.of(outcome).withTrials(0) : Tally.of(outcome), Tally::plus);
                    progress.accept(group.judge(), costs.millisOfEach(group));
                })
                .map(result -> new Failed(queue.close().judge(), subject, result.trial(), result.outcome()))
                .orElse(null);
    }

    private @Nullable Failed runGuided(
            GuidedJudges search, Set<Judge> judges, Map<Judge, Tally> passed, BiConsumer<Judge, Double> progress) {
        for (Judge judge :
                EnumSet.copyOf(judges).stream().filter(Judge::isGuided).toList()) {
            Optional<Runner.Result<Scenario>> failed = search.phase(judge).run(runner, (outcome, work) -> {
                passed.merge(judge, Tally.of(outcome), Tally::plus);
                progress.accept(judge, millis(work));
            });
            if (failed.isPresent()) {
                return new Failed(
                        judge,
                        search.fuzzer().subject(),
                        failed.get().trial(),
                        failed.get().outcome());
            }
        }
        return null;
    }

    private static double millis(long work) {
        return 1000.0 * work / Work.SECOND;
    }

    /** An estimate of the work in a check. Only its ratio to another means anything. */
    public double work(Subject subject, Set<Judge> judges) {
        return work(subject, judges, () -> GuidedJudges.usual(subject, budget));
    }

    /** The same with another search. */
    public double work(Subject subject, Set<Judge> judges, Supplier<GuidedJudges> guided) {
        DefaultTrials costs = DefaultTrials.of(subject);
        // Listing all of a large budget's trials would take long, so a smaller one is scaled.
        int programs = Math.min(budget.programs(), Budget.PROGRAMS);
        Gate sample = new Gate(runner, new Budget(budget.seed(), programs, 1, budget.whole(), 0, 0, 1));
        double work = 0;
        for (Judge judge : judges) {
            double scale = judge == Judge.SMALL_HEAPS
                    ? (double) SmallHeaps.count(budget.objects()) / SmallHeaps.count(1)
                    : judge.generates() ? (double) budget.programs() / Math.max(1, programs) : 1;
            work += scale
                    * stream(sample.trials(judge, subject))
                            .mapToDouble(trial -> costs.millisOfEach(trial.group()))
                            .sum()
                    / budget.shards();
        }
        if (judges.stream().anyMatch(Judge::isGuided)) {
            GuidedJudges search = guided.get();
            work += judges.stream()
                    .filter(Judge::isGuided)
                    .mapToDouble(judge -> millis(search.phase(judge).work()))
                    .sum();
        }
        return work;
    }

    /**
     * Shrinks a failure within a time limit. A race may need so much luck that its program hardly shrinks, and then a
     * race scenario may show the same violation.
     */
    public Finding shrink(Failed failed, Duration limit) {
        return withChanges(shortest(failed, limit), failed.subject());
    }

    private Finding shortest(Failed failed, Duration limit) {
        Runner limited = runner.within(limit);
        Finding found = Shrinker.shrink(limited, failed.trial(), failed.outcome());
        if (failed.trial().search().isPresent() || length(found) <= SHORT_ENOUGH) {
            return found;
        }
        try {
            return firstFinding(limited, trials(Judge.RACES, failed.subject()), outcome -> {})
                    .filter(race ->
                            race.failure().invariant() == found.failure().invariant() && length(race) < length(found))
                    .orElse(found);
        } catch (Stopped stopped) {
            return found;
        }
    }

    private static int length(Finding finding) {
        return finding.trial().program().lines().size();
    }

    /** One judge's trials, of all shards; none if it is {@linkplain Judge#isGuided guided}. */
    public Iterator<PlannedTrial> trials(Judge judge, Subject subject) {
        // The race scenarios cost one schedule each then, and would find threads that the collector has not declared.
        if (judge.needsThreads() && judge != Judge.RACES && !subject.mayRace()) {
            return Collections.emptyIterator();
        }
        Iterator<PlannedTrial> all = switch (judge) {
            case LIBRARY -> Trials.library(subject, budget.seed());
            case SMALL_HEAPS -> Trials.smallHeaps(subject, budget.seed(), budget.objects());
            case PROGRAMS -> Trials.programs(subject, budget.seed(), budget.programs());
            case RACES -> Trials.races(subject, Trials.QUICK_SEARCH);
            case GENERATED_RACES -> Trials.generatedRaces(subject, budget.seed(), budget.programs() / 2);
            case SAMPLED_RACES -> Trials.sampledRaces(subject, budget.seed());
            case CORPUS, BOUNDARIES, SEARCH -> Collections.emptyIterator();
        };
        if (judge == Judge.SMALL_HEAPS || budget.whole().contains(judge)) {
            return all;
        }
        DefaultTrials chosen = DefaultTrials.of(subject);
        return stream(all).filter(trial -> chosen.runs(trial.group())).iterator();
    }

    private static Stream<PlannedTrial> stream(Iterator<PlannedTrial> trials) {
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(trials, Spliterator.ORDERED), false);
    }

    /** Runs trials until one fails, and shrinks that one. */
    public static Optional<Finding> firstFinding(
            Runner runner, Iterator<? extends Supplier<Trial<Scenario>>> trials, Consumer<Outcome> passed) {
        return runner.firstFailure(trials, passed)
                .map(failed -> Shrinker.shrink(
                        runner.within(Duration.ofSeconds(Shrinker.DEFAULT_SECONDS)), failed.trial(), failed.outcome()));
    }
}
