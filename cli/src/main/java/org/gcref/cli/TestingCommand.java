package org.gcref.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Status;
import org.gcref.cli.report.JUnitReport;
import org.gcref.models.external.ExternalCollector;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.run.FailureFiles;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.WholeFiles;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.Invariant;
import org.gcref.spec.SettingsException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command whose verdicts can also go to a CI server. */
abstract class TestingCommand extends JudgingCommand {
    private static final int MOST_LINES = 500;

    @Option(names = "--junit", paramLabel = "FILE", description = "Also write the results there, as JUnit XML.")
    private @Nullable Path junit;

    @Mixin
    private ShrinkLimit shrinkLimit = new ShrinkLimit();

    private final JUnitReport report = new JUnitReport();

    final Duration shrinkLimit() {
        return shrinkLimit.value();
    }

    /** Shrinks a failure that has been shown already, and says meanwhile that it does. */
    final Finding shrink(Output output, Finding found, Supplier<Finding> shrinker) {
        Duration limit = shrinkLimit();
        if (limit.isZero() || found.failure().invariant() == null) {
            return found;
        }
        output.text("  shrinking for up to " + limit.toSeconds() + " s; Ctrl-C keeps the smallest so far");
        output.progress("shrinking the failure of " + found.trial().subject().name());
        return shrinker.get();
    }

    /** Prints and saves a failure as it was found, and then again once it is shrunk. */
    final Finding report(Output output, Output.Row row, Gate.Failed failed, long seed, Supplier<Finding> shrinker) {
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

    /** The files that the command reads. */
    List<Path> inputs() {
        return List.of();
    }

    @Override
    protected final Status perform(Output output) {
        Path file = junit;
        if (file != null) {
            requireUsable(file);
        }
        Status status = guarded(output, () -> {
            shrinkLimit();
            return super.perform(output);
        });
        return file == null ? status : status.and(write(output, file));
    }

    /** Before the work, which may take minutes. A forgotten FILE would make a scenario take its place. */
    private void requireUsable(Path file) {
        if (file.toString().endsWith(".gc") || inputs().stream().anyMatch(input -> isSame(input, file))) {
            throw new SettingsException("--junit names " + file + ", which is a scenario; name a file for the XML");
        }
        if (Files.isDirectory(file) || (Files.exists(file) && !Files.isWritable(file))) {
            throw new SettingsException("--junit names " + file + ", which is not a file that can be written");
        }
        if (!Files.exists(file)) {
            requireFolder("--junit", file, file.toAbsolutePath().resolveSibling(""));
        }
    }

    private static boolean isSame(Path first, Path second) {
        try {
            return Files.isSameFile(first, second);
        } catch (IOException missing) {
            return false;
        }
    }

    private Status write(Output output, Path file) {
        int number = 0;
        for (String error : output.errors()) {
            report.add(
                    title(),
                    new JUnitReport.Case("error " + ++number, JUnitReport.Result.ERROR, Duration.ZERO, error, ""));
        }
        try {
            if (!Files.exists(file)) {
                Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
            }
            WholeFiles.write(file, report.xml(title()).getBytes(StandardCharsets.UTF_8));
            return Status.PASS;
        } catch (IOException e) {
            output.error("gcref: cannot write " + file + " (" + e.getMessage() + ")");
            return Status.BAD_INPUT;
        }
    }

    /** Adds a case in which nothing was violated. */
    final void addCase(Subject subject, String name, JUnitReport.Result result, Duration time, String message) {
        report.add(subject.name(), new JUnitReport.Case(name, result, time, message, ""));
    }

    /** Adds a failure. Its scenario goes with it, since a CI server may not keep the file. */
    final void addFailure(String name, Duration time, Finding finding, Output.Row row) {
        List<String> lines = finding.trial().program().lines();
        StringJoiner detail = new StringJoiner("\n");
        row.text("reproduce").ifPresent(command -> detail.add("reproduce: " + command));
        detail.add("at line " + finding.failure().line() + " of:");
        lines.stream().limit(MOST_LINES).forEach(line -> detail.add("  " + line));
        if (lines.size() > MOST_LINES) {
            detail.add("  ... " + Output.count((long) lines.size() - MOST_LINES, "more line"));
        }
        Optional.ofNullable(finding.schedule())
                .ifPresent(schedule -> schedule.trace().forEach(detail::add));
        report.add(
                finding.trial().subject().name(),
                new JUnitReport.Case(
                        name, JUnitReport.Result.FAILED, time, finding.failure().toString(), detail.toString()));
    }
}
