package org.gcref.models.external;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.gcref.models.external.programs.Recipe;
import org.gcref.models.external.protocol.Handshake;
import org.gcref.models.external.protocol.Trait;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Stopped;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.SmallHeaps;
import org.gcref.models.program.scenario.Scenario;

/** Runs the judges on a collector in another process, until one finds something. */
public final class ExternalGate {
    private static final int SCALE_PROGRAMS = 260;
    private static final int RACES = 300;
    private static final int RACES_WITH_SCHEDULES = 2000;
    private static final int GUIDED_TRIALS = 300;

    private final ExternalCollector collector;
    private final Handshake handshake;
    private final Runner runner;
    private final Budget budget;

    public ExternalGate(ExternalCollector collector, Runner runner, Budget budget) {
        this.collector = collector;
        this.runner = runner;
        this.budget = budget;
        handshake = collector.handshake();
    }

    /** Those that have something to choose in this process. */
    public Set<Judge> judges() {
        Set<Judge> judges = EnumSet.of(Judge.LIBRARY, Judge.SMALL_HEAPS, Judge.PROGRAMS, Judge.BOUNDARIES);
        if (handshake.has(Trait.THREADS) || handshake.has(Trait.SCHEDULES)) {
            judges.add(Judge.GENERATED_RACES);
        }
        if (handshake.has(Trait.COVERAGE)) {
            judges.add(Judge.SEARCH);
        }
        return judges;
    }

    /** The size up to which every heap is tried. A slow process gets one object less than the usual. */
    public int objects() {
        return budget.objects() == Budget.OBJECTS && effort() < Budget.EFFORT / 2
                ? Budget.OBJECTS - 1
                : budget.objects();
    }

    private long effort() {
        return handshake.figure(Handshake.Figure.EFFORT, Budget.EFFORT);
    }

    /** How many trials a judge that generates them has, over all shards. */
    private long count(Judge judge) {
        long usual = switch (judge) {
            case GENERATED_RACES -> handshake.has(Trait.SCHEDULES) ? RACES_WITH_SCHEDULES : RACES;
            case BOUNDARIES ->
                handshake.has(Trait.SCHEDULES) || !handshake.has(Trait.REPEAT) ? SCALE_PROGRAMS / 2 : SCALE_PROGRAMS;
            case SEARCH -> GUIDED_TRIALS;
            default -> Budget.PROGRAMS;
        };
        double scale = (double) budget.programs()
                / Budget.PROGRAMS
                * (judge == Judge.PROGRAMS ? 1 : (double) budget.effort() / Budget.EFFORT);
        return Math.round(usual * scale * effort() / Budget.EFFORT);
    }

    /**
     * Tests the adapter, and then the collector. {@code progress} hears of each trial that passes, with its part of the whole.
     *
     * @throws BadInput if the adapter has a mistake
     */
    public Gate.Report check(Subject subject, BiConsumer<Judge, Double> progress) {
        Map<Judge, Gate.Tally> passed = new ConcurrentSkipListMap<>();
        List<Judge> judges = new ArrayList<>(judges());
        if (handshake.has(Trait.SCHEDULES)) {
            // A race that is met in a long program hardly shrinks, so the short ones come first.
            judges.remove(Judge.GENERATED_RACES);
            judges.add(1, Judge.GENERATED_RACES);
        }
        try {
            Optional<Runner.Result<Scenario>> early = AdapterSelfTest.run(runner, subject, handshake);
            for (Judge judge : judges) {
                passed.put(judge, Gate.Tally.NONE);
                Optional<Runner.Result<Scenario>> failed = early.isPresent()
                        ? early
                        : run(judge, subject, (outcome, trials) -> {
                            passed.merge(judge, Gate.Tally.of(outcome), Gate.Tally::plus);
                            progress.accept(
                                    judge,
                                    weight(judge)
                                            / judges.stream()
                                                    .mapToDouble(ExternalGate::weight)
                                                    .sum()
                                            * budget.shards()
                                            / trials);
                        });
                if (judge == Judge.SMALL_HEAPS) {
                    passed.computeIfPresent(judge, (same, tally) -> tally.withTrials(heapsIn(tally.trials())));
                }
                if (failed.isPresent()) {
                    return new Gate.Report(
                            passed,
                            new Gate.Failed(
                                    judge,
                                    subject,
                                    failed.get().trial(),
                                    failed.get().outcome()),
                            0);
                }
            }
        } catch (Stopped stopped) {
            int reached = Math.max(0, passed.size() - 1);
            judges.stream().skip(reached).forEach(judge -> passed.merge(judge, Gate.Tally.STOPPED, Gate.Tally::plus));
        }
        return new Gate.Report(passed, null, 0);
    }

    /** The part of the time that a judge takes, roughly. */
    private static double weight(Judge judge) {
        return judge == Judge.BOUNDARIES ? 12 : judge == Judge.LIBRARY || judge == Judge.SMALL_HEAPS ? 1 : 4;
    }

    /** How many small heaps this shard's first scenarios have. */
    private long heapsIn(long scenarios) {
        long all = SmallHeaps.count(objects());
        return LongStream.range(0, scenarios)
                .map(index -> (index * budget.shards() + budget.shard()) * ExternalTrials.HEAPS_IN_A_SCENARIO)
                .map(first -> Math.min(ExternalTrials.HEAPS_IN_A_SCENARIO, all - first))
                .sum();
    }

    /** {@code passed} hears of each outcome, and of how many trials the judge has. */
    private Optional<Runner.Result<Scenario>> run(Judge judge, Subject subject, BiConsumer<Outcome, Long> passed) {
        ExternalTrials trials = new ExternalTrials(subject, handshake, budget.seed());
        long count = switch (judge) {
            case LIBRARY -> trials.library().size();
            case SMALL_HEAPS -> 1 + SmallHeaps.count(objects()) / ExternalTrials.HEAPS_IN_A_SCENARIO;
            default -> count(judge);
        };
        if (judge == Judge.SEARCH) {
            ExternalSearch search =
                    new ExternalSearch(collector, trials, budget.shard() * count, count / budget.shards());
            return runner.firstFailure(
                    search,
                    outcome -> {
                        search.passed();
                        passed.accept(outcome, count);
                    },
                    ExternalSearch.WINDOW);
        }
        Stream<Supplier<Trial<Scenario>>> all = switch (judge) {
            case LIBRARY -> trials.library().stream();
            case SMALL_HEAPS -> trials.smallHeaps(objects());
            case PROGRAMS -> numbered(count, trials::program);
            default ->
                numbered(
                        count,
                        index -> trials.written(
                                judge, judge == Judge.BOUNDARIES ? Recipe.Aim.SCALE : Recipe.Aim.RACE, index));
        };
        AtomicLong index = new AtomicLong();
        return runner.firstFailure(
                all.filter(trial -> index.getAndIncrement() % budget.shards() == budget.shard())
                        .iterator(),
                outcome -> passed.accept(outcome, count));
    }

    private static Stream<Supplier<Trial<Scenario>>> numbered(long count, LongFunction<Trial<Scenario>> maker) {
        return LongStream.range(0, count).mapToObj(index -> () -> maker.apply(index));
    }
}
