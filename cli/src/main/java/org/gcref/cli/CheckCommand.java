package org.gcref.cli;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Selection;
import org.gcref.cli.base.Status;
import org.gcref.models.external.ExternalCollector;
import org.gcref.models.external.ExternalGate;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.GuidedJudges;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.gate.Trials;
import org.gcref.models.mutation.change.Change;
import org.gcref.models.mutation.change.GitDiff;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.SmallHeaps;
import org.gcref.spec.SettingsException;
import org.gcref.stress.selection.ChangeMutants;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code gcref check}. */
@Command(name = "check", description = "Puts each collector before every judge.")
final class CheckCommand extends ExecCommand {
    private static final Pattern SHARD = Pattern.compile("([0-9]{1,9})/([0-9]{1,9})");

    /** What the check of a process counts as, beside {@link Gate#work}. */
    private static final double PROCESS_WORK = 100_000;

    @Option(names = "--seed", paramLabel = "N", description = "Picks the programs. Default: ${DEFAULT-VALUE}.")
    private long seed = 1;

    @Option(
            names = "--programs",
            paramLabel = "N",
            description = "Generated programs for each collector. Default: those of " + Budget.PROGRAMS
                    + " that are among its default trials.")
    private @Nullable Integer programs;

    @Option(names = "--all-trials", description = "Also run the trials that gcref select has left out.")
    private boolean allTrials;

    @Option(
            names = "--objects",
            paramLabel = "N",
            description = "Try every heap of up to this many objects, 0 to 4. Default: ${DEFAULT-VALUE}.")
    private int objects = Budget.OBJECTS;

    @Option(
            names = "--effort",
            paramLabel = "PERCENT",
            description =
                    "How long the guided search goes on, against the usual; with --exec, the races and boundaries too. Default: ${DEFAULT-VALUE}.")
    private int effort = Budget.EFFORT;

    @Option(names = "--shard", paramLabel = "I/N", description = "Do only the I-th of N parts of the work, from 1.")
    private String shard = "1/1";

    @Option(
            names = "--changed",
            paramLabel = "REF",
            arity = "0..1",
            fallbackValue = "HEAD",
            description =
                    "Spend about a minute on the lines that differ from this git commit, in the collectors that run them."
                            + " Default: HEAD.")
    private @Nullable String changed;

    @Option(
            names = "--mutants",
            description = "With --changed, also mutate those lines, and list the mutants that pass.")
    private boolean mutants;

    /** One collector's part of the work. */
    private record Job(Subject subject, Supplier<GuidedJudges> search, Optional<ExternalCollector> process) {}

    @Override
    Path defaultFolder() {
        return Path.of("failures");
    }

    @Override
    Status run(Output output, Optional<ExternalCollector> external) {
        Budget budget = budget();
        List<Subject> subjects = subjects(external);
        String ref = changed;
        if (ref == null && mutants) {
            throw new SettingsException("--mutants mutates the lines that have changed, so it needs --changed");
        }
        if (ref != null && (external.isPresent() || budget.shards() > 1)) {
            throw new SettingsException(
                    external.isPresent()
                            ? "--changed follows the lines of a Java collector, so it cannot be used with --exec"
                            : "--changed needs all trials to tell what none has reached, so it cannot be used with --shard");
        }
        CheckResults results = new CheckResults(this, output, budget, Selection.nameWidth(subjects));
        Status status = ref != null
                ? checkChange(output, ref, subjects, budget, results)
                : check(
                        output,
                        subjects.stream()
                                .map(subject -> new Job(
                                        subject,
                                        madeOnce(() -> GuidedJudges.usual(subject, budget)),
                                        external.filter(subject.collector()::equals)))
                                .toList(),
                        budget,
                        results::print);
        if (runner().isStopped()) {
            output.error("gcref: stopped before the end");
            return status.and(Status.INCONCLUSIVE);
        }
        int exhausted = external.map(process -> new ExternalGate(process, runner(), budget).objects())
                .orElse(objects);
        results.summarise(coverage(budget, exhausted, external.isPresent() && subjects.size() == 1));
        return status;
    }

    /** Instrumenting a collector takes time, so its check uses the search that the estimate of the work has made, and then lets it go. */
    private static Supplier<GuidedJudges> madeOnce(Supplier<GuidedJudges> maker) {
        Deque<GuidedJudges> made = new ArrayDeque<>();
        return () -> {
            if (made.isEmpty()) {
                made.add(maker.get());
                return made.element();
            }
            return made.remove();
        };
    }

    private String coverage(Budget budget, int exhausted, boolean onlyAProcess) {
        return "Seed " + seed + (budget.shards() > 1 ? ", shard " + shard : "")
                + ". Small heaps are exhaustive up to " + Output.count(exhausted, "object")
                + (budget.shards() > 1 ? " over all shards" : "")
                + (onlyAProcess
                        ? ""
                        : (allTrials ? ". Races" : ". The default races") + " are searched to "
                                + Output.count(Trials.QUICK_SEARCH.preemptions(), "preemption") + " and "
                                + Output.count(Trials.QUICK_SEARCH.staleReads(), "stale read"))
                + ". The rest is sampled.";
    }

    private Status check(Output output, List<Job> jobs, Budget budget, Function<CheckResults.Checked, Status> done) {
        Gate planner = new Gate(runner(), budget);
        double[] work = jobs.stream().mapToDouble(job -> workOf(planner, job)).toArray();
        double total = Math.max(1, Arrays.stream(work).sum());
        Status status = Status.PASS;
        for (int index = 0; index < jobs.size(); index++) {
            Job job = jobs.get(index);
            String name = job.subject().name();
            DoubleAdder behind = new DoubleAdder();
            behind.add(Arrays.stream(work, 0, index).sum());
            output.progress(name, behind.sum() / total);
            status = status.and(guarded(output, () -> {
                BiConsumer<Judge, Double> progress = (judge, part) -> {
                    behind.add(job.process().isPresent() ? part * PROCESS_WORK : part);
                    output.progress(name + ": " + judge, behind.sum() / total);
                };
                return done.apply(judge(job, budget, progress));
            }));
        }
        return status;
    }

    private CheckResults.Checked judge(Job job, Budget budget, BiConsumer<Judge, Double> progress) {
        Gate gate = new Gate(runner(), budget);
        Optional<ExternalGate> external = job.process().map(process -> new ExternalGate(process, runner(), budget));
        Set<Judge> judges = external.map(ExternalGate::judges).orElse(EnumSet.allOf(Judge.class));
        Gate.Report report = external.isPresent()
                ? external.get().check(job.subject(), progress)
                : gate.check(job.subject(), judges, job.search(), progress);
        return new CheckResults.Checked(job.subject(), judges, gate, report, job.process());
    }

    private static double workOf(Gate gate, Job job) {
        try {
            return job.process().isPresent()
                    ? PROCESS_WORK
                    : gate.work(job.subject(), EnumSet.allOf(Judge.class), job.search());
        } catch (RuntimeException reportedWhenItIsChecked) {
            return 0;
        }
    }

    private Status checkChange(Output output, String ref, List<Subject> subjects, Budget budget, CheckResults results) {
        GitDiff diff = GitDiff.against(ref, Path.of(""));
        output.progress("finding the collectors that run the change");
        Change change = new Change(diff, subjects, runner(), budget);
        if (change.searches().isEmpty()) {
            output.remark("nothing was checked: "
                    + (diff.files().isEmpty()
                            ? "no Java file differs from " + ref
                            : "no selected collector has any of the "
                                    + Output.count(diff.files().size(), "Java file") + " that differ from " + ref));
            return Status.PASS;
        }
        if (!change.untraced().isEmpty()) {
            output.remark("every collector runs " + String.join(", ", change.untraced())
                    + ", whose lines are not followed, so all are searched");
        }
        // A line may be reached by a later collector, so only a failure is printed at once.
        Map<String, CheckResults.Checked> passed = new LinkedHashMap<>();
        Status status = check(
                output,
                change.searches().stream()
                        .map(search -> new Job(search.fuzzer().subject(), () -> search, Optional.empty()))
                        .toList(),
                budget,
                checked -> {
                    if (checked.report().failed() != null) {
                        return results.print(checked, Optional.of(CheckResults.Gaps.NONE));
                    }
                    passed.put(checked.subject().name(), checked);
                    return Status.PASS;
                });
        Optional<Map<String, List<String>>> survivors =
                mutants && status == Status.PASS ? Optional.of(mutate(output, change, budget)) : Optional.empty();
        for (GuidedJudges search : change.searches()) {
            String name = search.fuzzer().subject().name();
            CheckResults.Checked checked = passed.get(name);
            if (checked != null) {
                CheckResults.Gaps gaps = new CheckResults.Gaps(
                        Change.unreached(search.fuzzer()), survivors.map(all -> all.getOrDefault(name, List.of())));
                status = status.and(results.print(checked, Optional.of(gaps)));
            }
        }
        return status;
    }

    private Map<String, List<String>> mutate(Output output, Change change, Budget budget) {
        ChangeMutants all = new ChangeMutants(change, runner(), budget);
        Map<String, List<String>> survivors = all.survivors(
                tried -> output.progress("mutant " + (tried + 1) + " of " + all.count(), (double) tried / all.count()));
        output.text(Output.count(all.count(), "mutant") + " of the changed lines, of which "
                + survivors.values().stream().flatMap(List::stream).distinct().count() + " passed every trial");
        return survivors;
    }

    private Budget budget() {
        Matcher parts = SHARD.matcher(shard);
        int index = parts.matches() ? Integer.parseInt(String.valueOf(parts.group(1))) : 0;
        int shards = parts.matches() ? Integer.parseInt(String.valueOf(parts.group(2))) : 0;
        if (index < 1 || index > shards) {
            throw new SettingsException("--shard takes I/N with I from 1 to N, such as 2/4, not '" + shard + "'");
        }
        Budget budget = allTrials ? Budget.all(seed, Budget.PROGRAMS, Budget.OBJECTS) : Budget.quick(seed);
        Integer count = programs;
        return (count == null ? budget : budget.withPrograms(inRange("--programs", count, 0, Integer.MAX_VALUE)))
                .withObjects(inRange("--objects", objects, 0, SmallHeaps.MAX_OBJECTS))
                .withEffort(inRange("--effort", effort, 0, 1_000_000))
                .withShard(index - 1, shards);
    }
}
