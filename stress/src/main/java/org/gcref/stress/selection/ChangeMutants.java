package org.gcref.stress.selection;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.gcref.models.harness.fuzz.Corpus;
import org.gcref.models.harness.fuzz.Fuzzer;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.GuidedJudges;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.instrument.ChangedLines;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Stopped;
import org.gcref.models.machine.Work;
import org.gcref.models.mutation.change.Change;
import org.gcref.models.oracle.Subject;
import org.pitest.mutationtest.engine.MutationDetails;

/** Mutates the lines that a change has written, and finds the mutants that no trial tells apart from the code as it is. */
public final class ChangeMutants {
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    /** What a mutant gets in all, among the collectors that run it: to replay what the search has kept, and to search on. */
    private static final long REPLAY_WORK = 3 * Work.SECOND;

    private static final long SEARCH_WORK = 2 * Work.SECOND;

    private final Runner runner;
    private final Budget budget;
    private final Map<MutationDetails, List<Fuzzer>> users = new LinkedHashMap<>();

    /** The mutants of a change whose searches have passed. */
    public ChangeMutants(Change change, Runner runner, Budget budget) {
        this.runner = runner.withPatience(PATIENCE).withoutDiagnosis();
        this.budget = budget;
        for (GuidedJudges search : change.searches()) {
            Fuzzer fuzzer = search.fuzzer();
            Mutants mutants = new Mutants(fuzzer.subject());
            Map<String, Set<Integer>> lines = new TreeMap<>();
            fuzzer.focus()
                    .forEach(method -> lines.put(method.type(), change.lines().in(method.file())));
            lines.forEach((type, numbers) -> mutants.on(type, numbers)
                    .forEach(mutation -> users.computeIfAbsent(mutation, absent -> new ArrayList<>())
                            .add(fuzzer)));
        }
    }

    public int count() {
        return users.size();
    }

    /**
     * Tries them all, and describes the survivors for each collector that has them.
     *
     * @param progress hears how many have been tried
     */
    public Map<String, List<String>> survivors(IntConsumer progress) {
        Map<String, List<String>> survivors = new TreeMap<>();
        Map<Fuzzer, Corpus> kept = new HashMap<>();
        int tried = 0;
        for (Map.Entry<MutationDetails, List<Fuzzer>> mutant : users.entrySet()) {
            if (runner.isStopped()) {
                throw new Stopped();
            }
            progress.accept(tried++);
            MutationDetails mutation = mutant.getKey();
            List<Fuzzer> fuzzers = mutant.getValue();
            if (fuzzers.stream()
                    .noneMatch(fuzzer -> isKilled(
                            mutation,
                            fuzzer.subject(),
                            kept.computeIfAbsent(fuzzer, each -> each.kept(REPLAY_WORK / fuzzers.size())),
                            fuzzers.size()))) {
                fuzzers.forEach(fuzzer -> survivors
                        .computeIfAbsent(fuzzer.subject().name(), absent -> new ArrayList<>())
                        .add(Mutants.name(mutation) + ": " + mutation.getDescription()));
            }
        }
        return survivors;
    }

    private boolean isKilled(MutationDetails mutation, Subject sound, Corpus kept, int sharing) {
        try {
            Subject mutant = new Mutants(sound).apply(mutation);
            Supplier<GuidedJudges> search = () -> new GuidedJudges(
                    new Fuzzer(mutant, kept, ChangedLines.NONE, budget.seed()), budget, SEARCH_WORK / sharing);
            return new Gate(runner, budget)
                            .check(
                                    mutant,
                                    EnumSet.of(Judge.LIBRARY, Judge.CORPUS, Judge.BOUNDARIES, Judge.SEARCH),
                                    search,
                                    (judge, work) -> {})
                            .failed()
                    != null;
        } catch (RuntimeException | LinkageError unusable) {
            // It refuses its own settings, say, which check reports as well.
            return true;
        } finally {
            LoopGuard.next();
        }
    }
}
