package org.gcref.models.check;

import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.explore.Exploration;
import org.gcref.models.judge.Subject;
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
        LIBRARY,
        SMALL_HEAPS,
        PROGRAMS,
        RACES,
        SAMPLED_PROGRAMS,
        SAMPLED_MELEES
    }

    /**
     * What the gate established.
     *
     * @param passed how many trials passed, for each judge that ran
     * @param collections how many collections were checked in them
     * @param schedules how many schedules the explorer ran in them
     * @param endedEarly how many of the trials ended at an out-of-memory that the collector was entitled to
     * @param finished false if a search gave up
     * @param finding the shrunk failure; null if there was none
     */
    public record Report(
            Map<Judge, Long> passed,
            long collections,
            long schedules,
            long endedEarly,
            boolean finished,
            @Nullable Finding finding) {}

    /** Checks one collector, telling {@code starting} of each judge in turn. */
    public Report check(Subject subject, Consumer<Judge> starting) {
        Map<Judge, Long> passed = new EnumMap<>(Judge.class);
        AtomicLong collections = new AtomicLong();
        AtomicLong endedEarly = new AtomicLong();
        List<Exploration> searches = new CopyOnWriteArrayList<>();
        for (Judge judge : Judge.values()) {
            starting.accept(judge);
            AtomicLong count = new AtomicLong();
            Iterator<Trial<Scenario>> trials = shard(trials(judge, subject), budget.shard(), budget.shards());
            Optional<Finding> finding = firstFinding(runner, trials, outcome -> {
                count.incrementAndGet();
                endedEarly.addAndGet(outcome.ending() == Outcome.Ending.OUT_OF_ROOM ? 1 : 0);
                collections.addAndGet(outcome.collections());
                Optional.ofNullable(outcome.exploration()).ifPresent(searches::add);
            });
            passed.put(judge, count.get());
            if (finding.isPresent()) {
                return report(
                        passed, collections.get(), endedEarly.get(), searches, shortest(finding.get(), judge, subject));
            }
        }
        return report(passed, collections.get(), endedEarly.get(), searches, null);
    }

    /** A race may need so much luck that its program hardly shrinks. One of the race scenarios may show the same violation. */
    private Finding shortest(Finding found, Judge judge, Subject subject) {
        if (judge.compareTo(Judge.RACES) >= 0 || length(found) <= SHORT_ENOUGH) {
            return found;
        }
        return firstFinding(runner, shard(trials(Judge.RACES, subject), 0, 1), outcome -> {})
                .filter(race ->
                        race.failure().invariant() == found.failure().invariant() && length(race) < length(found))
                .orElse(found);
    }

    private static int length(Finding finding) {
        return finding.trial().program().lines().size();
    }

    private Iterator<Supplier<Trial<Scenario>>> trials(Judge judge, Subject subject) {
        return switch (judge) {
            case LIBRARY -> Trials.library(subject, budget.seed());
            case SMALL_HEAPS -> Trials.smallHeaps(subject, budget.seed(), budget.objects());
            case PROGRAMS -> Trials.programs(subject, budget.seed(), budget.programs());
            case RACES -> Trials.races(subject, Trials.QUICK_SEARCH);
            case SAMPLED_PROGRAMS ->
                Trials.sampledPrograms(subject, budget.seed(), budget.programs() / PROGRAMS_FOR_EACH_SAMPLED);
            case SAMPLED_MELEES -> Trials.sampledMelees(subject, budget.seed(), budget.programs() / 2);
        };
    }

    /** Runs trials until one fails, and shrinks that one. */
    public static Optional<Finding> firstFinding(
            Runner runner, Iterator<Trial<Scenario>> trials, Consumer<Outcome> passed) {
        return runner.firstFailure(trials, passed).map(failed -> Shrinker.shrink(failed.trial(), failed.outcome()));
    }

    /** Makes one in every {@code shards} of the trials, starting with number {@code shard}. */
    public static Iterator<Trial<Scenario>> shard(Iterator<Supplier<Trial<Scenario>>> all, int shard, int shards) {
        return new Iterator<>() {
            private long index;

            @Override
            public boolean hasNext() {
                for (; all.hasNext() && index % shards != shard; index++) {
                    all.next();
                }
                return all.hasNext();
            }

            @Override
            public Trial<Scenario> next() {
                index++;
                return all.next().get();
            }
        };
    }

    private static Report report(
            Map<Judge, Long> passed,
            long collections,
            long endedEarly,
            List<Exploration> searches,
            @Nullable Finding finding) {
        return new Report(
                passed,
                collections,
                searches.stream().mapToLong(Exploration::schedules).sum(),
                endedEarly,
                searches.stream().allMatch(Exploration::finished),
                finding);
    }
}
