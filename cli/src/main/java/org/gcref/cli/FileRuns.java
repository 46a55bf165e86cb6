package org.gcref.cli;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Status;
import org.gcref.cli.report.JUnitReport;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Mistake;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.SettingsException;

/** One file on several collectors. One that cannot run it is an error if the user has named it, and is otherwise skipped. */
final class FileRuns {
    private final TestingCommand command;
    private final Output output;
    private final Scenario scenario;
    private final boolean named;
    private final Set<String> errors = new LinkedHashSet<>();
    private int skipped;
    private int uncollected;

    FileRuns(TestingCommand command, Output output, Scenario scenario, boolean named) {
        this.command = command;
        this.output = output;
        this.scenario = scenario;
        this.named = named;
    }

    /** Runs the file on a collector, unless that lacks a feature, or refuses its heap or its threads. */
    Status attempt(Subject subject, String label, Supplier<Outcome> run, Function<Outcome, Status> print) {
        try {
            scenario.requireFeatures(subject.guarantees(), subject.name());
        } catch (Mistake e) {
            return refused(subject, label, e.reason(), String.valueOf(e.getMessage()));
        }
        try {
            Outcome outcome = run.get();
            uncollected += outcome.failure() == null && outcome.collections() == 0 ? 1 : 0;
            return print.apply(outcome);
        } catch (SettingsException e) {
            String reason = String.valueOf(e.getMessage());
            return refused(
                    subject,
                    label,
                    reason,
                    scenario.name() + (reason.startsWith("a heap") ? ":" + scenario.heapLine() : "") + ": " + reason);
        }
    }

    private Status refused(Subject subject, String label, String reason, String error) {
        boolean isNew = errors.add(error);
        if (named) {
            if (isNew) {
                output.error(error);
            }
            return Status.BAD_INPUT;
        }
        skipped++;
        output.text(label + "skipped  " + reason);
        output.row(new Output.Row()
                .put("collector", subject.name())
                .put("verdict", "skipped")
                .put("file", scenario.name())
                .put("reason", reason));
        command.addCase(subject, scenario.name(), JUnitReport.Result.SKIPPED, Duration.ZERO, reason);
        return Status.PASS;
    }

    /** Warns of passes that met no collection. A file that every one of so many collectors has skipped is an error after all. */
    Status verdict(int collectors) {
        if (uncollected > 0) {
            boolean empty = scenario.lines().stream()
                    .allMatch(line -> Scenario.words(line).isEmpty());
            output.warn(scenario.name() + ": warning: no collection was checked"
                    + (uncollected + skipped < collectors ? " on " + Output.count(uncollected, "collector") : "")
                    + (empty ? ", since the file has no statement" : "; add 'collect'"));
        }
        if (skipped < collectors) {
            return Status.PASS;
        }
        errors.stream().limit(1).forEach(output::error);
        return Status.BAD_INPUT;
    }
}
