package org.gcref.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.MonotonicNonNull;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.ReportingCommand;
import org.gcref.cli.base.Selection;
import org.gcref.cli.base.Status;
import org.gcref.cli.report.FailureFigure;
import org.gcref.cli.report.Figure;
import org.gcref.models.external.ExternalCollector;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.FailureFiles;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.machine.explore.Exploration;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Subject;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.report.Evidence;
import org.gcref.spec.Invariant;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that runs collectors, and reports what fails. */
abstract class JudgingCommand extends ReportingCommand {
    /** Each costs a second run, and much room on the page. */
    private static final int MOST_DRAWN = 20;

    private int drawn;
    private @MonotonicNonNull Path folder;

    @Mixin
    private Selection selection = new Selection();

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "How long one operation may take before it counts as a hang; a large heap gets more."
                    + " Default: ${DEFAULT-VALUE}.")
    private int timeout = (int) Runner.DEFAULT_PATIENCE.toSeconds();

    /** Where failures are saved if the user names no folder. */
    Path defaultFolder() throws IOException {
        return Files.createTempDirectory("gcref-failures");
    }

    final List<Subject> subjects() {
        return subjects(Optional.empty());
    }

    final List<Subject> subjects(Optional<ExternalCollector> external) {

        return selection.subjects(external);
    }

    /** Whether the user has named the collectors, or has left the choice to gcref. */
    final boolean areNamed() {
        return selection.isByName();
    }

    /** Those of all collectors, selected or not. */
    final Set<String> collectorNames() {
        return selection.names();
    }

    final Duration timeout() {
        return Duration.ofSeconds(inRange("--timeout", timeout, 1, 1_000_000));
    }

    final Runner runner() {
        return runner(Probe.NONE);
    }

    final Runner runner(Probe probe) {
        return new Runner(timeout(), probe).until(interrupted());
    }

    /** The arguments that a command needs to find the same collectors again. */
    List<String> arguments() {
        return selection.arguments();
    }

    static Output.Row row(Subject subject, Status status) {
        return new Output.Row().put("collector", subject.name()).put("verdict", status.verdict());
    }

    static void putCensus(Output.Row row, @Nullable Census census) {
        row.put("liveObjects", census == null ? null : census.liveObjects())
                .put("liveWords", census == null ? null : census.liveWords());
    }

    /** Says what failed, after a prefix that says where. */
    static void describe(Output output, Output.Row row, String where, Failure failure) {
        Invariant invariant = failure.invariant();
        row.put("invariant", invariant == null ? null : invariant.toString()).put("message", failure.detail());
        output.text("  " + where + failure);
    }

    /** Puts a finding on the page, if there is one. {@code about} says where it comes from. */
    final void draw(Output output, Output.Row row, Finding finding, String about) {
        Subject subject = finding.trial().subject();
        if (++drawn > MOST_DRAWN) {
            if (drawn == MOST_DRAWN + 1) {
                output.draw(() -> Figure.heading("The failures after these " + MOST_DRAWN + " are not drawn"));
            }
            return;
        }
        output.draw(() -> FailureFigure.headline(subject, finding.failure(), about));
        output.draw(() -> FailureFigure.lines(finding, PatchedBuild.sourcesOf(subject)));
        output.draw(() -> FailureFigure.scenario(finding));
        row.text("reproduce").ifPresent(command -> output.draw(() -> FailureFigure.code(command)));
        if (subject.collector() instanceof ExternalCollector) {
            output.draw(() -> Figure.paragraph("The heap is in another process, so it cannot be drawn."));
        } else {
            drawScenes(output, finding.failure(), () -> Evidence.of(finding, timeout()));
        }
        Optional.ofNullable(finding.schedule())
                .ifPresent(schedule -> output.draw(() -> FailureFigure.interleaving(schedule)));
    }

    static void drawScenes(Output output, Failure failure, Supplier<Optional<Evidence>> evidence) {
        output.draw(
                () -> evidence.get()
                        .map(found -> FailureFigure.scenes(found, failure))
                        .orElse(
                                Figure.paragraph(
                                        "There are no pictures of the heap: the failure hangs, did not recur, or leaves no heap to look at.")));
    }

    /** Shows the interleaving of a finding that the explorer made. */
    static void showSchedule(Output output, Output.Row row, Finding finding) {
        Exploration.Counterexample schedule = finding.schedule();
        if (schedule != null) {
            output.text("  with " + Output.count(schedule.preemptions(), "preemption")
                    + (schedule.fewest() ? ", the fewest that fail," : "") + " and "
                    + Output.count(schedule.staleReads(), "stale read") + ":");
            schedule.trace().forEach(line -> output.text("  " + line));
            row.put("token", schedule.token()).put("trace", schedule.trace());
        }
    }

    final String command(Finding finding, Path file) {
        return FailureFiles.command(System.getProperty("gcref.launcher", "./gcref"), finding, file, arguments());
    }

    final void reproduce(Output output, Output.Row row, Finding finding, Path file) {
        String command = command(finding, file);
        row.put("reproduce", command);
        output.text("  reproduce: " + command);
    }

    static void showLines(Output output, Finding finding) {
        List<String> lines = finding.trial().program().lines();
        for (int line = 1; line <= Math.min(lines.size(), 40); line++) {
            output.text((line == finding.failure().line() ? "  > " : "    ") + lines.get(line - 1));
        }
        if (lines.size() > 40) {
            output.text("    ... " + Output.count(lines.size() - 40L, "more line"));
        }
    }

    /** Saves a finding's scenario, in place of a larger one if that is given, and prints the command that runs it again. */
    final Optional<FailureFiles.Saved> save(
            Output output, Output.Row row, Finding finding, Optional<FailureFiles.Saved> larger) {
        try {
            FailureFiles.Saved saved = larger.isPresent()
                    ? FailureFiles.replace(larger.get(), finding, folder())
                    : FailureFiles.save(finding, folder());
            row.put("scenario", saved.file().toString());
            output.text("  saved: " + saved.file());
            reproduce(output, row, finding, saved.file());
            return Optional.of(saved);
        } catch (IOException e) {
            row.put("lines", finding.trial().program().lines());
            output.error("gcref: cannot save the scenario (" + e.getMessage() + "); name a folder with --report");
            return Optional.empty();
        }
    }

    private Path folder() throws IOException {
        if (folder == null) {
            folder = reportFolder().isPresent() ? reportFolder().get() : defaultFolder();
        }
        return folder;
    }

    /**
     * Shows a finding on an edited collector. Its scenario is not saved: only this process has the collector that fails
     * it.
     */
    final void showUnsaved(Output output, Output.Row row, Finding finding, String edit) {
        describe(output, row, "", finding.failure());
        showSchedule(output, row, finding);
        showLines(output, finding);
        row.put("lines", finding.trial().program().lines());
        draw(output, row, finding, edit);
    }
}
