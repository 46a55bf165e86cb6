package org.gcref.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Status;
import org.gcref.cli.report.CheckMatrix;
import org.gcref.cli.report.Figure;
import org.gcref.cli.report.JUnitReport;
import org.gcref.models.external.ExternalCollector;
import org.gcref.models.external.ExternalShrinker;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.oracle.Subject;
import org.gcref.models.report.ApplicableInvariants;
import org.gcref.spec.Invariant;

/** What {@code gcref check} says of each collector: as text, JSON, JUnit cases and a column of the page. */
final class CheckResults {
    private static final int ENOUGH_TO_TELL = 20;

    private final ExecCommand command;
    private final Output output;
    private final Budget budget;
    private final int nameWidth;
    private final List<CheckMatrix.Column> columns = new ArrayList<>();
    private boolean printed;

    /** A collector that has been before some judges. */
    record Checked(
            Subject subject, Set<Judge> judges, Gate gate, Gate.Report report, Optional<ExternalCollector> process) {}

    /**
     * What the check of a change has left open.
     *
     * @param mutants those that passed, if any were tried
     */
    record Gaps(List<String> unreached, Optional<List<String>> mutants) {
        static final Gaps NONE = new Gaps(List.of(), Optional.empty());

        List<String> describe() {
            List<String> lines = new ArrayList<>();
            if (!unreached.isEmpty()) {
                lines.add("nothing reached " + String.join(", ", unreached));
            }
            mutants.orElse(List.of()).forEach(mutant -> lines.add("no trial tells this mutant apart: " + mutant));
            return lines;
        }
    }

    CheckResults(ExecCommand command, Output output, Budget budget, int nameWidth) {
        this.command = command;
        this.output = output;
        this.budget = budget;
        this.nameWidth = nameWidth;
    }

    Status print(Checked checked) {
        return print(checked, Optional.empty());
    }

    /** Prints a collector's result, and shrinks its failure if it has one. */
    Status print(Checked checked, Optional<Gaps> gaps) {
        printed = true;
        Subject subject = checked.subject();
        Gate.Report report = checked.report();
        Gate.Failed failed = report.failed();
        List<String> doubts = doubts(checked, gaps.orElse(Gaps.NONE));
        Status status = failed != null
                ? Status.FAIL
                : doubts.isEmpty() && report.isConclusive() ? Status.PASS : Status.INCONCLUSIVE;
        Output.Row row = JudgingCommand.row(subject, status).put("seed", budget.seed());
        output.text(Output.pad(subject.name(), nameWidth) + output.verdict(status) + "  "
                + (failed == null ? "" : "after ") + counts(report, row));
        gaps.ifPresent(open -> {
            row.put("unreached", open.unreached());
            open.mutants().ifPresent(passed -> row.put("survivingMutants", passed));
            open.describe().forEach(line -> output.text(Output.wrap(line, 2)));
        });
        if (gaps.isEmpty() && failed == null && report.newMethods() > 0) {
            output.text("  the search was longer, for " + Output.count(report.newMethods(), "method")
                    + " that the corpus has not seen; gcref fuzz brings that up to date");
        }
        Finding finding = failed == null
                ? null
                : command.report(output, row, failed, budget.seed(), () -> shrink(checked, failed));
        if (finding == null) {
            checked.process().ifPresent(collector -> describeProcess(output, row, collector, doubts));
        } else if (checked.process().isPresent()) {
            command.repeat(output, row, checked.process().get(), finding);
        }
        addCases(checked, finding, row);
        if (status == Status.INCONCLUSIVE && report.total().finished()) {
            command.addCase(
                    subject,
                    caseName("the whole check"),
                    JUnitReport.Result.ERROR,
                    Duration.ZERO,
                    "inconclusive: " + String.join("; ", doubts));
        }
        if (output.isDrawing() && !command.runner().isStopped()) {
            Set<Invariant> applicable = checked.process()
                    .map(ExternalCollector::invariants)
                    .orElseGet(() -> ApplicableInvariants.of(subject, command.timeout()));
            columns.add(new CheckMatrix.Column(
                    subject.name(), status.verdict(), report, applicable, finding == null ? null : finding.failure()));
        }
        output.row(row);
        return status;
    }

    /** Says what the passes cover, if anything was checked. */
    void summarise(String coverage) {
        if (printed) {
            output.text(coverage);
        }
        if (!columns.isEmpty()) {
            output.summarise(() -> Figure.paragraph(coverage));
            output.summarise(() -> new CheckMatrix(columns));
        }
    }

    /** Why trials that all passed establish too little. */
    private static List<String> doubts(Checked checked, Gaps gaps) {
        List<String> doubts = new ArrayList<>(gaps.describe());
        if (checked.report().total().collections() == 0) {
            doubts.add("no collection was checked");
        } else if (checked.process()
                .filter(collector -> !collector.alwaysFreed())
                .isPresent()) {
            // A process that frees nothing loses nothing, so it has shown nothing.
            doubts.add(
                    "under some settings no address was used again and nothing was seen to die, so the process may never have freed anything");
        }
        Gate.Tally large = checked.report().passed().getOrDefault(Judge.BOUNDARIES, Gate.Tally.NONE);
        if (checked.process().isPresent()
                && large.trials() >= ENOUGH_TO_TELL
                && 4 * large.endedEarly() > 3 * large.trials()) {
            doubts.add("most of the large programs ran out of memory; declare the share that the collector can fill");
        }
        return doubts;
    }

    private Finding shrink(Checked checked, Gate.Failed failed) {
        Optional<ExternalCollector> process = checked.process();
        return process.isPresent()
                ? ExternalShrinker.shrink(process.get(), command.runner(), command.shrinkLimit(), failed.finding())
                : checked.gate().shrink(failed, command.shrinkLimit());
    }

    private static String counts(Gate.Report report, Output.Row row) {
        StringJoiner counts = new StringJoiner(", ");
        report.passed().forEach((judge, tally) -> {
            row.put(key(judge), tally.trials());
            counts.add(Output.count(tally.trials(), noun(judge)));
        });
        if (report.passed().containsKey(Judge.CORPUS)) {
            long replayed =
                    report.passed().getOrDefault(Judge.CORPUS, Gate.Tally.NONE).schedules();
            long made =
                    report.passed().getOrDefault(Judge.SEARCH, Gate.Tally.NONE).schedules();
            row.put("exploredPrograms", replayed + made).put("newMethods", report.newMethods());
        }
        Gate.Tally total = report.total();
        row.put("collections", total.collections())
                .put("schedules", total.schedules())
                .put("endedEarly", total.endedEarly());
        return counts + "; " + Output.count(total.collections(), "collection") + " checked"
                + (total.endedEarly() == 0
                        ? ""
                        : "; " + Output.number(total.endedEarly()) + " ended at a fair out-of-memory");
    }

    private void addCases(Checked checked, @Nullable Finding finding, Output.Row row) {
        Subject subject = checked.subject();
        Gate.Report report = checked.report();
        Gate.Failed failed = report.failed();
        for (Judge judge : EnumSet.copyOf(checked.judges())) {
            Gate.Tally tally = report.passed().getOrDefault(judge, Gate.Tally.NONE);
            String name = caseName(judge.toString());
            String passed = Output.count(tally.trials(), noun(judge)) + " passed";
            if (failed != null && finding != null && failed.judge() == judge) {
                command.addFailure(name, tally.time().plus(failed.outcome().time()), finding, row);
            } else if (!tally.finished()) {
                command.addCase(
                        subject,
                        name,
                        JUnitReport.Result.ERROR,
                        tally.time(),
                        "inconclusive: it did not finish, after " + passed);
            } else if (tally.trials() == 0) {
                command.addCase(
                        subject,
                        name,
                        JUnitReport.Result.SKIPPED,
                        Duration.ZERO,
                        report.passed().containsKey(judge) ? "it has no trial here" : "an earlier judge failed");
            } else {
                command.addCase(subject, name, JUnitReport.Result.PASSED, tally.time(), passed);
            }
        }
    }

    /** The shards' files are gathered, so their cases need names of their own. */
    private String caseName(String judge) {
        return budget.shards() == 1 ? judge : judge + ", shard " + (budget.shard() + 1) + "/" + budget.shards();
    }

    private static void describeProcess(
            Output output, Output.Row row, ExternalCollector collector, List<String> doubts) {
        row.put("allocations", collector.allocations())
                .put("reuses", collector.reuses())
                .put("processes", collector.processes())
                .put("leftOut", collector.leftOut());
        doubts.forEach(doubt -> output.text(Output.wrap(doubt, 2)));
        List<String> undeclared = collector.leftOut().stream()
                .filter(what -> !ExternalCollector.NEVER_CHECKED.contains(what))
                .toList();
        if (!undeclared.isEmpty()) {
            output.text(Output.wrap(
                    "left out, since the handshake does not declare it: " + String.join(", ", undeclared), 2));
        }
    }

    private static String noun(Judge judge) {
        return switch (judge) {
            case LIBRARY -> "scenario run";
            case SMALL_HEAPS -> "small heap";
            case PROGRAMS -> "program";
            case RACES -> "explored race";
            case GENERATED_RACES -> "generated race";
            case SAMPLED_RACES -> "sampled race";
            case CORPUS -> "corpus trial";
            case BOUNDARIES -> "boundary trial";
            case SEARCH -> "guided trial";
        };
    }

    private static String key(Judge judge) {
        return switch (judge) {
            case LIBRARY -> "scenarioRuns";
            case SMALL_HEAPS -> "smallHeaps";
            case PROGRAMS -> "programs";
            case RACES -> "exploredRaces";
            case GENERATED_RACES -> "exploredMelees";
            case SAMPLED_RACES -> "sampledRaces";
            case CORPUS -> "corpusTrials";
            case BOUNDARIES -> "boundaryTrials";
            case SEARCH -> "guidedTrials";
        };
    }
}
