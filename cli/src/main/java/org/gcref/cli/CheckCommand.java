package org.gcref.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.report.CheckMatrix;
import org.gcref.cli.report.Figure;
import org.gcref.models.check.Budget;
import org.gcref.models.check.Finding;
import org.gcref.models.check.Gate;
import org.gcref.models.check.Trials;
import org.gcref.models.evidence.Stakes;
import org.gcref.models.external.ExternalCollector;
import org.gcref.models.generate.SmallHeaps;
import org.gcref.models.judge.Subject;
import org.gcref.models.run.Runner;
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
            description = "Generated programs for each collector. Default: ${DEFAULT-VALUE}.")
    private int programs = Budget.PROGRAMS;

    @Option(
            names = "--objects",
            paramLabel = "N",
            description = "Try every heap of up to this many objects, 0 to 4. Default: ${DEFAULT-VALUE}.")
    private int objects = Budget.OBJECTS;

    @Option(names = "--shard", paramLabel = "I/N", description = "Do only the I-th of N parts of the work, from 1.")
    private String shard = "1/1";

    private final List<CheckMatrix.Column> columns = new ArrayList<>();

    @Override
    Path defaultFolder() {
        return Path.of("failures");
    }

    @Override
    Status run(Output output, Optional<ExternalCollector> external) {
        Budget budget = budget();
        Runner runner = runner();
        List<Subject> subjects = subjects(external);
        Status status = Status.PASS;
        for (Subject subject : subjects) {
            String name = Output.pad(subject.name(), Selection.nameWidth(subjects));
            status = status.and(guarded(output, () -> {
                Optional<ExternalCollector> process = external.filter(subject.collector()::equals);
                Gate gate = new Gate(process.map(ExternalCollector::runner).orElse(runner), budget);
                Set<Gate.Judge> judges =
                        process.isPresent() ? ExternalCollector.JUDGES : EnumSet.allOf(Gate.Judge.class);
                Gate.Report report = gate.check(subject, judges, judge -> output.progress(name + noun(judge) + "s..."));
                Gate.Failed failed = report.failed();
                Finding finding = failed == null
                        ? null
                        : process.map(other -> other.shrink(failed.trial(), failed.outcome()))
                                .orElseGet(() -> gate.shrink(failed));
                return print(output, name, subject, report, finding, process);
            }));
        }
        String coverage = "Seed " + seed + (budget.shards() > 1 ? ", shard " + shard : "")
                + ". Small heaps are exhaustive up to " + Output.count(objects, "object")
                + (budget.shards() > 1 ? " over all shards" : "")
                + (external.isPresent() && subjects.size() == 1
                        ? ""
                        : ". Races are searched to "
                                + Output.count(Trials.QUICK_SEARCH.preemptions(), "preemption") + " and "
                                + Output.count(Trials.QUICK_SEARCH.staleReads(), "stale read"))
                + ". The rest is sampled.";
        output.text(coverage);
        if (!columns.isEmpty()) {
            output.summarise(() -> Figure.paragraph(coverage));
            output.summarise(() -> new CheckMatrix(columns));
        }
        return status;
    }

    private Budget budget() {
        Matcher parts = SHARD.matcher(shard);
        int index = parts.matches() ? Integer.parseInt(String.valueOf(parts.group(1))) : 0;
        int shards = parts.matches() ? Integer.parseInt(String.valueOf(parts.group(2))) : 0;
        if (index < 1 || index > shards) {
            throw new SettingsException("--shard takes I/N with I from 1 to N, such as 2/4, not '" + shard + "'");
        }
        return new Budget(
                seed,
                inRange("--programs", programs, 0, Integer.MAX_VALUE),
                inRange("--objects", objects, 0, SmallHeaps.MAX_OBJECTS),
                index - 1,
                shards);
    }

    private Status print(
            Output output,
            String name,
            Subject subject,
            Gate.Report report,
            @Nullable Finding finding,
            Optional<ExternalCollector> process) {
        // A process that frees nothing loses nothing, so it has shown nothing.
        boolean neverReused =
                process.filter(collector -> !collector.alwaysReused()).isPresent();
        Status status = finding != null
                ? Status.FAIL
                : !report.isConclusive() || neverReused ? Status.INCONCLUSIVE : Status.PASS;
        if (output.isDrawing()) {
            Set<Invariant> stakes =
                    process.map(ExternalCollector::invariants).orElseGet(() -> Stakes.of(subject, timeout()));
            columns.add(new CheckMatrix.Column(
                    subject.name(), status.verdict(), report, stakes, finding == null ? null : finding.failure()));
        }
        Output.Row row = row(subject, status).put("seed", seed);
        StringJoiner counts = new StringJoiner(", ");
        report.passed().forEach((judge, count) -> {
            row.put(key(judge), count);
            counts.add(Output.count(count, noun(judge)));
        });
        row.put("collections", report.collections())
                .put("schedules", report.schedules())
                .put("endedEarly", report.endedEarly());
        output.text(name + output.verdict(status) + "  " + (finding == null ? "" : "after ") + counts + "; "
                + Output.count(report.collections(), "collection") + " checked"
                + (report.endedEarly() == 0
                        ? ""
                        : "; " + Output.number(report.endedEarly()) + " ended at a fair out-of-memory"));
        if (finding != null) {
            describe(output, row, "", finding.failure());
            present(output, row, finding, "Found with seed " + seed + ", and shrunk.");
        } else {
            process.ifPresent(collector -> describeProcess(output, row, collector));
        }
        output.row(row);
        return status;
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

    private static String noun(Gate.Judge judge) {
        return switch (judge) {
            case LIBRARY -> "scenario run";
            case SMALL_HEAPS -> "small heap";
            case PROGRAMS -> "program";
            case RACES -> "explored race";
            case SAMPLED_PROGRAMS -> "explored program";
            case SAMPLED_MELEES -> "explored melee";
            case SAMPLED_RACES -> "sampled race";
        };
    }

    private static String key(Gate.Judge judge) {
        return switch (judge) {
            case LIBRARY -> "scenarioRuns";
            case SMALL_HEAPS -> "smallHeaps";
            case PROGRAMS -> "programs";
            case RACES -> "exploredRaces";
            case SAMPLED_PROGRAMS -> "exploredPrograms";
            case SAMPLED_MELEES -> "exploredMelees";
            case SAMPLED_RACES -> "sampledRaces";
        };
    }
}
