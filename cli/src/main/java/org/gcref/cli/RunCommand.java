package org.gcref.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Selection;
import org.gcref.cli.base.Status;
import org.gcref.cli.report.JUnitReport;
import org.gcref.models.external.ExternalCollector;
import org.gcref.models.external.ExternalShrinker;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.harness.shrink.Shrinker;
import org.gcref.models.oracle.Subject;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.program.scenario.Scenario;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gcref run}. */
@Command(name = "run", description = "Runs scenarios, checking the heap before and after every collection.")
final class RunCommand extends ExecCommand {
    @Parameters(paramLabel = "FILE", arity = "1..*", description = "Scenario files.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--schedule",
            paramLabel = "N",
            description =
                    "Run on the checking machine, with the thread schedule that this seed picks. A process under schedule control gets the seed.")
    private @Nullable Long schedule;

    private int filesDone;

    @Override
    Status run(Output output, Optional<ExternalCollector> external) {
        List<Subject> subjects = subjects(external);
        Runner runner = runner();
        Status status = Status.PASS;
        for (Path file : files) {
            status = status.and(guarded(output, () -> runFile(output, subjects, Scenario.read(file), external)));
            filesDone++;
            if (runner.isStopped()) {
                return status.and(Status.INCONCLUSIVE);
            }
        }
        return status;
    }

    @Override
    List<Path> inputs() {
        return files;
    }

    /** A mistake ends the file, since it is the same on every collector. A heap that one of them refuses does not. */
    private Status runFile(
            Output output, List<Subject> subjects, Scenario scenario, Optional<ExternalCollector> external) {
        OptionalLong seed = schedule == null ? OptionalLong.empty() : OptionalLong.of(schedule);
        Status status = Status.PASS;
        FileRuns runs = new FileRuns(this, output, scenario, areNamed() || external.isPresent());

        for (Subject subject : subjects) {
            String name = scenario.name() + "  " + Output.pad(subject.name(), Selection.nameWidth(subjects));
            output.progress(name, (filesDone + (double) subjects.indexOf(subject) / subjects.size()) / files.size());
            Trial<Scenario> trial = new Trial<>(subject, scenario, seed);
            Optional<ExternalCollector> process = external.filter(subject.collector()::equals);
            status = status.and(runs.attempt(
                    subject, name, () -> runner().run(trial), outcome -> print(output, name, trial, outcome, process)));
        }

        return status.and(runs.verdict(subjects.size()));
    }

    private Status print(
            Output output, String name, Trial<Scenario> trial, Outcome outcome, Optional<ExternalCollector> process) {
        Failure failure = outcome.failure();
        Census census = outcome.census();
        Status status = failure == null ? Status.PASS : Status.FAIL;
        String file = trial.program().name();
        Output.Row row = row(trial.subject(), status).put("file", file);
        putCensus(row, census);
        row.put("collections", outcome.collections()).put("statistics", outcome.statistics());
        String live = census == null
                ? ""
                : Output.count(census.liveObjects(), "live object") + " in " + Output.count(census.liveWords(), "word")
                        + "; ";
        String summary = live + Output.count(outcome.collections(), "collection") + " checked"
                + (outcome.ending() == Outcome.Ending.OUT_OF_ROOM ? "; it ended early, at a fair out-of-memory" : "");
        output.text(name + output.verdict(status) + (failure == null ? "  " + summary : ""));
        if (failure == null) {
            addCase(trial.subject(), file, JUnitReport.Result.PASSED, outcome.time(), summary);
        } else {
            Finding found = Finding.of(trial, outcome);
            row.put("line", failure.line());
            describe(output, row, file + (failure.line() > 0 ? ":" + failure.line() : "") + ": ", failure);
            addFailure(file, outcome.time(), found, new Output.Row().put("reproduce", command(found, Path.of(file))));
            if (failure.invariant() != null) {
                output.notice(trial.subject().name() + " fails " + file + ": " + failure);
                Finding finding = shrink(
                        output,
                        found,
                        () -> process.isPresent()
                                ? ExternalShrinker.shrink(process.get(), runner(), shrinkLimit(), found)
                                : Shrinker.shrink(runner().within(shrinkLimit()), trial, outcome));
                output.text("  shrunk: " + finding.failure().detail());
                showLines(output, finding);
                save(output, row, finding, Optional.empty());
                process.ifPresent(collector -> repeat(output, row, collector, finding));
                draw(output, row, finding, "Shrunk from " + file + ".");
            } else {
                draw(output, row, found, "In " + file + ".");
            }
        }
        output.row(row);
        return status;
    }
}
