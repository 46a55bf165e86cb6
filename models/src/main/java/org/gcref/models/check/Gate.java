package org.gcref.models.check;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.explore.Exploration;
import org.gcref.models.judge.Subject;
import org.gcref.models.run.Failure;
import org.gcref.models.run.Outcome;
import org.gcref.models.run.Runner;
import org.gcref.models.run.Trial;
import org.gcref.models.scenario.Scenario;

/** Runs every judge on a collector, until one finds something. */
public final class Gate {
    /** The explorer is slower than the other machines, so it gets one program for this many of theirs. */
    private static final int PROGRAMS_FOR_EACH_SAMPLED = 25;

    private static final int SHORT_ENOUGH = 10;

    private final Runner runner;
    private final Budget budget;

    public Gate(Runner runner, Budget budget) {
        this.runner = runner;
        this.budget = budget;
    }

    /** The judges, in the order in which they run. */
    public enum Judge {
        LIBRARY("the scenario library"),
        SMALL_HEAPS("small heaps"),
        PROGRAMS("generated programs"),
        RACES("explored races"),
        SAMPLED_PROGRAMS("explored programs"),
        SAMPLED_MELEES("explored melees"),
        SAMPLED_RACES("sampled races");

        private final String words;

        Judge(String words) {
            this.words = words;
        }

        @Override
        public String toString() {
            return words;
        }
    }

    /**
     * What the gate established.
     *
     * @param passed how many trials passed, for each judge that ran
     * @param collections how many collections were checked in them
     * @param schedules how many schedules the explorer ran in them
     * @param endedEarly how many of the trials ended at an out-of-memory that the collector was entitled to
     * @param finished false if a search gave up
     * @param failed null if every trial passed
     */
    public record Report(
            Map<Judge, Long> passed,
            long collections,
            long schedules,
            long endedEarly,
            boolean finished,
            @Nullable Failed failed) {
        /** A run that met no collection has established nothing. */
        public boolean isConclusive() {
            return collections > 0 && finished;
        }
    }

    /** The first trial that failed, as it ran, and whose it was. */
    public record Failed(Judge judge, Subject subject, Trial<Scenario> trial, Outcome outcome) {
        public Failure failure() {
            return Finding.of(trial, outcome).failure();
        }
    }

    /** Checks one collector, telling {@code progress} of each judge as its first trial passes. */
    public Report check(Subject subject, Consumer<Judge> progress) {
        return check(subject, EnumSet.allOf(Judge.class), progress);
    }

    /** The same with only some of the judges. */
    public Report check(Subject subject, Set<Judge> judges, Consumer<Judge> progress) {
        Map<Judge, Long> passed = new EnumMap<>(Judge.class);
        AtomicLong collections = new AtomicLong();
        AtomicLong endedEarly = new AtomicLong();
        List<Exploration> searches = new ArrayList<>();
        Docket docket = new Docket(judges, judge -> trials(judge, subject), budget);
        Failed failed = runner.firstFailure(docket, outcome -> {
                    Judge judge = docket.close();
                    if (!passed.containsKey(judge)) {
                        progress.accept(judge);
                    }
                    passed.merge(judge, 1L, Long::sum);
                    endedEarly.addAndGet(outcome.ending() == Outcome.Ending.OUT_OF_ROOM ? 1 : 0);
                    collections.addAndGet(outcome.collections());
                    Optional.ofNullable(outcome.exploration()).ifPresent(searches::add);
                })
                .map(result -> new Failed(docket.close(), subject, result.trial(), result.outcome()))
                .orElse(null);
        for (Judge judge : judges) {
            if (failed == null || judge.compareTo(failed.judge()) <= 0) {
                passed.putIfAbsent(judge, 0L);
            }
        }
        return new Report(
                passed,
                collections.get(),
                searches.stream().mapToLong(Exploration::schedules).sum(),
                endedEarly.get(),
                searches.stream().allMatch(Exploration::finished),
                failed);
    }

    /**
     * Shrinks a failure. A race may need so much luck that its program hardly shrinks, and then a race scenario may
     * show the same violation.
     */
    public Finding shrink(Failed failed) {
        Finding found = Shrinker.shrink(failed.trial(), failed.outcome());
        if (failed.judge().compareTo(Judge.RACES) >= 0 || length(found) <= SHORT_ENOUGH) {

            return found;
        }
        return firstFinding(runner, trials(Judge.RACES, failed.subject()), outcome -> {})
                .filter(race ->
                        race.failure().invariant() == found.failure().invariant() && length(race) < length(found))
                .orElse(found);
    }

    private static int length(Finding finding) {
        return finding.trial().program().lines().size();
    }

    /** All of one judge's trials. */
    public Iterator<Supplier<Trial<Scenario>>> trials(Judge judge, Subject subject) {
        return switch (judge) {
            case LIBRARY -> Trials.library(subject, budget.seed());
            case SMALL_HEAPS -> Trials.smallHeaps(subject, budget.seed(), budget.objects());
            case PROGRAMS -> Trials.programs(subject, budget.seed(), budget.programs());
            case RACES -> Trials.races(subject, Trials.QUICK_SEARCH);
            case SAMPLED_PROGRAMS ->
                Trials.sampledPrograms(subject, budget.seed(), budget.programs() / PROGRAMS_FOR_EACH_SAMPLED);
            case SAMPLED_MELEES -> Trials.sampledMelees(subject, budget.seed(), budget.programs() / 2);
            case SAMPLED_RACES -> Trials.sampledRaces(subject, budget.seed());
        };
    }

    /** Runs trials until one fails, and shrinks that one. */
    public static Optional<Finding> firstFinding(
            Runner runner, Iterator<Supplier<Trial<Scenario>>> trials, Consumer<Outcome> passed) {
        return runner.firstFailure(trials, passed).map(failed -> Shrinker.shrink(failed.trial(), failed.outcome()));
    }
}
