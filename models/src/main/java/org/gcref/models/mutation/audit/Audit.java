package org.gcref.models.mutation.audit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.scenario.Scenario;

/** Puts collectors with one weakened ordering through those of the gate's explored trials that reach it. */
public final class Audit {
    private static final List<Judge> JUDGES =
            List.of(Judge.RACES, Judge.SAMPLED_RACES, Judge.GENERATED_RACES, Judge.SAMPLED_PROGRAMS);

    /** What is left of the budget goes on more samples, with many switches, of so many of the shortest trials. */
    private static final int DEEPER_TRIALS = 40;

    private static final int DEEPER_SAMPLES = 500;
    private static final Search DEEPER = Search.of(16, 6);

    private final Runner runner;
    private final Gate gate;
    private final Map<String, String> sources;
    private final OrderingCoverage coverage;

    /**
     * What became of one ordering.
     *
     * @param schedules how many passed
     * @param counterexample null if all did
     */
    public record Result(long schedules, @Nullable Finding counterexample) {}

    public Audit(Runner runner, Budget budget, Map<String, String> sources, List<Ordering> orderings) {
        this.runner = runner;
        this.sources = sources;
        gate = new Gate(runner, budget);
        coverage = new OrderingCoverage(orderings, sources);
    }

    /**
     * Adds a collector to those in which the orderings are weakened.
     *
     * @throws BadInput if it fails a trial as it is
     */
    public void include(Subject subject) {
        List<Trial<Scenario>> trials = new ArrayList<>();
        JUDGES.forEach(judge -> gate.trials(judge, subject).forEachRemaining(trial -> trials.add(trial.get())));
        coverage.add(runner, subject, trials);
    }

    /**
     * Weakens an ordering, and tries the trials that reach it, the smallest first, as far as they fit in so many
     * schedules.
     */
    public Result weaken(Ordering ordering, long maxSchedules) {
        String file = ordering.call().file();
        PatchedBuild build = PatchedBuild.of(Map.of(file, ordering.weaken(sources.getOrDefault(file, ""))));
        List<Supplier<Trial<Scenario>>> trials = new ArrayList<>();
        List<OrderingCoverage.Entry> reaching = coverage.reaching(ordering);
        long left = maxSchedules;
        for (OrderingCoverage.Entry entry :
                reaching.stream().sorted(Comparator.comparingLong(Audit::cost)).toList()) {
            if (entry.schedules() <= left) {
                left -= entry.schedules();
                trials.add(() ->
                        entry.trial().on(build.rebuild(entry.trial().subject()).collector()));
            }
        }
        List<OrderingCoverage.Entry> shortest = reaching.stream()
                .sorted(Comparator.comparingInt(Audit::lines))
                .limit(DEEPER_TRIALS)
                .toList();
        int samples = (int) Math.min(DEEPER_SAMPLES, left / DEEPER_TRIALS);
        for (int index = 0; index < shortest.size() && samples > 0; index++) {
            Trial<Scenario> trial = shortest.get(index).trial();
            Search deeper = DEEPER.sampling(samples, index);
            trials.add(() -> new Trial<>(build.rebuild(trial.subject()), trial.program(), deeper));
        }
        AtomicLong schedules = new AtomicLong();
        Finding found = runner.firstFailure(trials.iterator(), outcome -> schedules.addAndGet(outcome.schedules()))
                .map(failed -> Finding.of(failed.trial(), failed.outcome()))
                .orElse(null);
        return new Result(schedules.get(), found);
    }

    /** Short scenarios make the counterexamples that are easiest to read, and their schedules are the quickest. */
    private static long cost(OrderingCoverage.Entry entry) {
        long lines = lines(entry);
        return entry.schedules() * lines * lines * lines;
    }

    private static int lines(OrderingCoverage.Entry entry) {
        return entry.trial().program().lines().size();
    }
}
