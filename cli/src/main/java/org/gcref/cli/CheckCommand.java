package org.gcref.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Selection;
import org.gcref.cli.base.Status;
import org.gcref.cli.report.CheckMatrix;
import org.gcref.cli.report.Figure;
import org.gcref.cli.report.JUnitReport;
import org.gcref.models.external.ExternalCollector;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.gate.Trials;
import org.gcref.models.harness.run.FailureFiles;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.SmallHeaps;
import org.gcref.models.report.ApplicableInvariants;
import org.gcref.spec.Invariant;
import org.gcref.spec.SettingsException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code gcref check}. */
@Command(name = "check", description = "Puts each collector before every judge.")
final class CheckCommand extends ExecCommand {
    private static final Pattern SHARD = Pattern.compile("([0-9]{1,9})/([0-9]{1,9})");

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

    @Option(names = "--shard", paramLabel = "I/N", description = "Do only the I-th of N parts of the work, from 1.")
    private String shard = "1/1";

    private final List<CheckMatrix.Column> columns = new ArrayList<>();
    private final DoubleAdder done = new DoubleAdder();

    @Override
    Path defaultFolder() {
        return Path.of("failures");
    }

    @Override
    Status run(Output output, Optional<ExternalCollector> external) {
        Budget budget = budget();
        List<Subject> subjects = subjects(external);
        Gate planner = new Gate(runner(), budget);
        double[] work = subjects.stream()
                .mapToDouble(subject -> workOf(planner, subject))
                .toArray();
        double total = Math.max(1, Arrays.stream(work).sum());
        Status status = Status.PASS;
        for (int index = 0; index < subjects.size(); index++) {
            Subject subject = subjects.get(index);
            done.reset();
            done.add(Arrays.stream(work, 0, index).sum());
            output.progress(subject.name(), done.sum() / total);
            status = status.and(guarded(output, () -> {
                Optional<ExternalCollector> process = external.filter(subject.collector()::equals);
                Gate gate = new Gate(runner(process), budget);
                Gate.Report report = gate.check(subject, judges(subject), (judge, part) -> {
                    done.add(part);
                    output.progress(subject.name() + ": " + judge, done.sum() / total);
                });
                return print(
                        output,
                        Output.pad(subject.name(), Selection.nameWidth(subjects)),
                        subject,
                        gate,
                        report,
                        process);
            }));
        }
        String coverage = "Seed " + seed + (budget.shards() > 1 ? ", shard " + shard : "")
                + ". Small heaps are exhaustive up to " + Output.count(objects, "object")
                + (budget.shards() > 1 ? " over all shards" : "")
                + (external.isPresent() && subjects.size() == 1
                        ? ""
                        : (allTrials ? ". Races" : ". The default races") + " are searched to "
                                + Output.count(Trials.QUICK_SEARCH.preemptions(), "preemption") + " and "
                                + Output.count(Trials.QUICK_SEARCH.staleReads(), "stale read"))
                + ". The rest is sampled.";
        if (runner().isStopped()) {
            output.error("gcref: stopped before the end");
            return status.and(Status.INCONCLUSIVE);
        }
        output.text(coverage);
        if (!columns.isEmpty()) {
            output.summarise(() -> Figure.paragraph(coverage));
            output.summarise(() -> new CheckMatrix(columns));
        }
        return status;
    }

    private static Set<Judge> judges(Subject subject) {
        return subject.collector() instanceof ExternalCollector ? ExternalCollector.JUDGES : EnumSet.allOf(Judge.class);
    }

    private static double workOf(Gate gate, Subject subject) {
        try {
            return gate.work(subject, judges(subject));
        } catch (RuntimeException reportedWhenItIsChecked) {
            return 0;
        }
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
                .withShard(index - 1, shards);
    }

    private Status print(
            Output output,
            String name,
            Subject subject,
            Gate gate,
            Gate.Report report,
            Optional<ExternalCollector> process) {
        Gate.Failed failed = report.failed();
        // A process that frees nothing loses nothing, so it has shown nothing.
        boolean neverReused =
                process.filter(collector -> !collector.alwaysReused()).isPresent();
        Status status = failed != null
                ? Status.FAIL
                : !report.isConclusive() || neverReused ? Status.INCONCLUSIVE : Status.PASS;
        Output.Row row = row(subject, status).put("seed", seed);
        StringJoiner counts = new StringJoiner(", ");
        report.passed().forEach((judge, tally) -> {
            row.put(key(judge), tally.trials());
            counts.add(Output.count(tally.trials(), noun(judge)));
        });
        Gate.Tally total = report.total();
        row.put("collections", total.collections())
                .put("schedules", total.schedules())
                .put("endedEarly", total.endedEarly());
        output.text(name + output.verdict(status) + "  " + (failed == null ? "" : "after ") + counts + "; "
                + Output.count(total.collections(), "collection") + " checked"
                + (total.endedEarly() == 0
                        ? ""
                        : "; " + Output.number(total.endedEarly()) + " ended at a fair out-of-memory"));
        Finding finding = failed == null
                ? null
                : report(
                        output,
                        row,
                        failed,
                        () -> process.isPresent()
                                ? process.get().shrink(runner(), shrinkLimit(), failed.trial(), failed.outcome())
                                : gate.shrink(failed, shrinkLimit()));
        if (finding == null) {
            process.ifPresent(collector -> describeProcess(output, row, collector));
        }
        addCases(subject, report, finding, row);
        if (status == Status.INCONCLUSIVE && total.finished()) {
            addCase(
                    subject,
                    caseName("the whole check"),
                    JUnitReport.Result.ERROR,
                    Duration.ZERO,
                    "inconclusive: "
                            + (total.collections() == 0
                                    ? "no collection was checked"
                                    : "the process may never have freed anything"));
        }
        if (output.isDrawing() && !runner().isStopped()) {
            Set<Invariant> applicable = process.map(ExternalCollector::invariants)
                    .orElseGet(() -> ApplicableInvariants.of(subject, timeout()));
            columns.add(new CheckMatrix.Column(
                    subject.name(), status.verdict(), report, applicable, finding == null ? null : finding.failure()));
        }
        output.row(row);
        return status;
    }

    /** Prints and saves a failure as it was found, and then again once it is shrunk. */
    private Finding report(Output output, Output.Row row, Gate.Failed failed, Supplier<Finding> shrinker) {
        Finding found = failed.finding();
        Output.Row first = new Output.Row();
        describe(output, first, "", found.failure());
        Optional<FailureFiles.Saved> saved = save(output, first, found, Optional.empty());
        output.notice(failed.subject().name() + " fails: " + found.failure()
                + saved.map(where -> "; saved: " + where.file()).orElse(""));
        Finding smallest = shrink(output, found, shrinker);
        boolean shrunk = !smallest.equals(found);
        if (shrunk) {
            describe(output, row, "shrunk: ", smallest.failure());
        } else {
            row.putAll(first);
        }
        showSchedule(output, row, smallest);
        showLines(output, smallest);
        if (shrunk) {
            // A hang is shrunk with short waits, so the scenario that waited the whole time stays too.
            boolean hangs = failed.outcome().abandoned()
                    || (failed.subject().collector() instanceof ExternalCollector
                            && found.failure().invariant() == Invariant.TERMINATES);
            save(output, row, smallest, hangs ? Optional.empty() : saved);
        }
        draw(output, row, smallest, "Found with seed " + seed + (shrunk ? ", and shrunk." : "."));
        return smallest;
    }

    private void addCases(Subject subject, Gate.Report report, @Nullable Finding finding, Output.Row row) {
        Gate.Failed failed = report.failed();
        for (Judge judge : EnumSet.copyOf(judges(subject))) {
            Gate.Tally tally = report.passed().getOrDefault(judge, Gate.Tally.NONE);
            String name = caseName(judge.toString());
            String passed = Output.count(tally.trials(), noun(judge)) + " passed";
            if (failed != null && finding != null && failed.judge() == judge) {
                addFailure(name, tally.time().plus(failed.outcome().time()), finding, row);
            } else if (!tally.finished()) {
                addCase(
                        subject,
                        name,
                        JUnitReport.Result.ERROR,
                        tally.time(),
                        "inconclusive: it did not finish, after " + passed);
            } else if (tally.trials() == 0) {
                addCase(
                        subject,
                        name,
                        JUnitReport.Result.SKIPPED,
                        Duration.ZERO,
                        report.passed().containsKey(judge) ? "it has no trial here" : "an earlier judge failed");
            } else {
                addCase(subject, name, JUnitReport.Result.PASSED, tally.time(), passed);
            }
        }
    }

    /** The shards' files are gathered, so their cases need names of their own. */
    private String caseName(String judge) {
        return shard.equals("1/1") ? judge : judge + ", shard " + shard;
    }

    private static void describeProcess(Output output, Output.Row row, ExternalCollector collector) {
        row.put("allocations", collector.allocations())
                .put("reuses", collector.reuses())
                .put("leftOut", collector.leftOut());
        output.text("  " + Output.number(collector.reuses()) + " of " + Output.count(collector.allocations(), "object")
                + " got the address of an earlier one"
                + (collector.alwaysReused()
                        ? ""
                        : ", and under some settings none did, so it may never have freed anything"));
        output.text(Output.wrap("left out: " + String.join(", ", collector.leftOut()), 2));
    }

    private static String noun(Judge judge) {
        return switch (judge) {
            case LIBRARY -> "scenario run";
            case SMALL_HEAPS -> "small heap";
            case PROGRAMS -> "program";
            case RACES -> "explored race";
            case SAMPLED_PROGRAMS -> "explored program";
            case GENERATED_RACES -> "generated race";
            case SAMPLED_RACES -> "sampled race";
        };
    }

    private static String key(Judge judge) {
        return switch (judge) {
            case LIBRARY -> "scenarioRuns";
            case SMALL_HEAPS -> "smallHeaps";
            case PROGRAMS -> "programs";
            case RACES -> "exploredRaces";
            case SAMPLED_PROGRAMS -> "exploredPrograms";
            case GENERATED_RACES -> "exploredMelees";
            case SAMPLED_RACES -> "sampledRaces";
        };
    }
}
