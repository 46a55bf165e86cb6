package org.gcref.models.mutation.audit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.harness.fuzz.Corpus;
import org.gcref.models.harness.fuzz.Fuzzer;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.instrument.ChangedLines;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.scenario.Scenario;

/** Puts collectors with one weakened ordering through the gate's explored races that reach it, and then a guided search. */
public final class Audit {
    private final Runner runner;
    private final Gate gate;
    private final Map<String, String> sources;
    private final OrderingCoverage coverage;
    private final long seed;

    /** For each collector, a search that has replayed its corpus. */
    private final List<Fuzzer> replayed = new ArrayList<>();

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
        seed = budget.seed();
        coverage = new OrderingCoverage(orderings, sources);
    }

    /**
     * Adds a collector to those in which the orderings are weakened.
     *
     * @throws BadInput if it fails a trial as it is
     */
    public void include(Subject subject) {
        List<Trial<Scenario>> trials = new ArrayList<>();
        for (Judge judge : EnumSet.range(Judge.RACES, Judge.SAMPLED_RACES)) {
            gate.trials(judge, subject).forEachRemaining(trial -> trials.add(trial.get()));
        }
        coverage.add(runner, subject, trials);
        Fuzzer fuzzer = fuzzer(subject);
        if (replayRaces(fuzzer, new AtomicLong()).isPresent()) {
            throw new BadInput("gcref: " + subject.name() + " fails its corpus with nothing weakened; see gcref check");
        }
        replayed.add(fuzzer);
    }

    private Fuzzer fuzzer(Subject subject) {
        return new Fuzzer(subject, Corpus.shippedWith(subject.collector()), ChangedLines.NONE, seed);
    }

    private Optional<Runner.Result<Scenario>> replayRaces(Fuzzer fuzzer, AtomicLong schedules) {
        return fuzzer.replay(index ->
                        fuzzer.corpus().inputs().get(index).input().delays().isPresent())
                .run(runner, (outcome, work) -> schedules.addAndGet(outcome.schedules()));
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
        // A quarter is kept for the search.
        long left = maxSchedules - maxSchedules / 4;
        for (OrderingCoverage.Entry entry :
                reaching.stream().sorted(Comparator.comparingLong(Audit::cost)).toList()) {
            if (entry.schedules() <= left) {
                left -= entry.schedules();
                trials.add(() ->
                        entry.trial().on(build.rebuild(entry.trial().subject()).collector()));
            }
        }
        AtomicLong schedules = new AtomicLong();
        Optional<Runner.Result<Scenario>> failed =
                runner.firstFailure(trials.iterator(), outcome -> schedules.addAndGet(outcome.schedules()));
        List<Fuzzer> users =
                replayed.stream().filter(fuzzer -> runs(fuzzer, ordering)).toList();
        for (int index = 0; index < users.size() && failed.isEmpty() && schedules.get() < maxSchedules; index++) {
            long until = schedules.get() + (maxSchedules - schedules.get()) / (users.size() - index);
            // The weakened method is new to the corpus, so the search aims at it.
            Fuzzer fuzzer = fuzzer(build.rebuild(users.get(index).subject()));
            failed = replayRaces(fuzzer, schedules)
                    .or(() -> fuzzer.searchRaces(Math.max(0, until - schedules.get()))
                            .run(runner, (outcome, work) -> schedules.addAndGet(outcome.schedules())));
        }
        return new Result(
                schedules.get(),
                failed.map(result -> Finding.of(result.trial(), result.outcome()))
                        .orElse(null));
    }

    /** Whether a corpus enters the method that an ordering is in. */
    private boolean runs(Fuzzer fuzzer, Ordering ordering) {
        String file = ordering.call().file();
        int line = (int) sources.getOrDefault(file, "")
                .substring(0, ordering.call().receiverEnd())
                .lines()
                .count();
        ChangedLines place = new ChangedLines(Map.of(), Map.of("org/gcref/" + file, Set.of(line)));
        return fuzzer.methods().stream()
                .filter(place::affects)
                .flatMap(method -> method.probes().stream())
                .anyMatch(fuzzer::hasReached);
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
