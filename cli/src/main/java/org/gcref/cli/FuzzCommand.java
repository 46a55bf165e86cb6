package org.gcref.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Selection;
import org.gcref.cli.base.Status;
import org.gcref.cli.report.JUnitReport;
import org.gcref.models.harness.fuzz.Corpus;
import org.gcref.models.harness.fuzz.Fuzzer;
import org.gcref.models.harness.fuzz.Phase;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.instrument.ChangedLines;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Stopped;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.SettingsException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code gcref fuzz}. */
@Command(name = "fuzz", description = "Searches for as long as it is told, and keeps what is worth trying again.")
final class FuzzCommand extends TestingCommand {
    /** How often the corpus is saved, so that a run that is killed has lost little. */
    private static final Duration SAVE_EVERY = Duration.ofMinutes(1);

    private static final double MOST_MINUTES = 1_000_000;

    /** The boundaries get this part of what two cores do in the time. */
    private static final int SWEPT_PART = 10;

    /** What replaying one program of a bounded corpus, under all of its schedules, may cost. */
    private static final long WORK_OF_A_PROGRAM = 6_000_000;

    @Option(
            names = "--minutes",
            paramLabel = "M",
            description = "How long to search each collector; Ctrl-C stops sooner. Default: 10.")
    private double minutes = 10;

    @Option(
            names = "--corpus",
            paramLabel = "DIR",
            description =
                    "Go on from the scenarios in DIR/COLLECTOR, and keep the new ones there. Otherwise none is kept.")
    private @Nullable Path corpus;

    @Option(
            names = "--keep",
            paramLabel = "N",
            description =
                    "Keep only the N programs that show most, for a corpus that check is to replay. Default: all that show something.")
    private @Nullable Integer keep;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Picks the trials, with the corpus. Default: ${DEFAULT-VALUE}.")
    private long seed = 1;

    private int mostPrograms;

    @Override
    Path defaultFolder() {
        return Path.of("failures");
    }

    @Override
    protected Status run(Output output) {
        if (!(minutes > 0 && minutes <= MOST_MINUTES)) {
            throw new SettingsException("--minutes must be above 0 and at most 1000000, not " + minutes);
        }
        mostPrograms = inRange("--keep", Objects.requireNonNullElse(keep, Integer.MAX_VALUE), 1, Integer.MAX_VALUE);
        List<Subject> subjects = subjects();
        for (Subject subject : subjects) {
            folderOf(subject).ifPresent(folder -> {
                requireFolder("--corpus", folder, folder);
                Corpus.requireOwn(folder);
            });
        }
        Status status = Status.PASS;
        for (int index = 0; index < subjects.size() && !runner().isStopped(); index++) {
            Campaign search = new Campaign(output, subjects, index);
            status = status.and(guarded(output, search::run));
        }
        return status;
    }

    private Optional<Path> folderOf(Subject subject) {
        return Optional.ofNullable(corpus)
                .map(root -> root.resolve(subject.name().replaceAll("[^\\w-]", "_")));
    }

    /** The search of one collector. */
    private final class Campaign {
        private final Output output;
        private final List<Subject> subjects;
        private final int index;
        private final Subject subject;
        private final long start = System.nanoTime();
        private final Duration limit = Duration.ofMillis((long) (minutes * 60_000));
        private Gate.Tally tally = Gate.Tally.NONE;
        private int files;

        Campaign(Output output, List<Subject> subjects, int index) {
            this.output = output;
            this.subjects = subjects;
            this.index = index;
            subject = subjects.get(index);
        }

        private Duration elapsed() {
            return Duration.ofNanos(System.nanoTime() - start);
        }

        Status run() {
            Corpus known =
                    folderOf(subject).map(Corpus::in).orElse(Corpus.EMPTY).and(Corpus.shippedWith(subject.collector()));
            // A search that is resumed must not make the same choices again.
            Fuzzer fuzzer = new Fuzzer(
                    subject,
                    known,
                    ChangedLines.NONE,
                    31 * seed
                            + known.inputs().stream()
                                    .mapToInt(each -> each.input().body().hashCode())
                                    .sum());
            Optional<Runner.Result<Scenario>> failed = Optional.empty();
            boolean replayed = false;
            try {
                // All of the corpus runs, whatever the time: to save before that would lose the rest.
                failed = attempt(fuzzer, fuzzer.replay(any -> true), runner());
                replayed = failed.isEmpty();
                Runner timed = runner().within(limit.minus(elapsed()));
                failed = failed.or(
                        () -> attempt(fuzzer, fuzzer.sweep(2 * limit.toNanos() / SWEPT_PART, any -> true), timed));
                while (failed.isEmpty()) {
                    failed = attempt(fuzzer, fuzzer.search(2 * SAVE_EVERY.toNanos()), timed);
                    save(fuzzer);
                }
            } catch (Stopped timeIsUp) {
                if (replayed) {
                    save(fuzzer);
                }
            }
            return print(fuzzer, replayed, failed);
        }

        private Optional<Runner.Result<Scenario>> attempt(Fuzzer fuzzer, Phase phase, Runner on) {
            return phase.run(on, (outcome, work) -> {
                tally = tally.plus(Gate.Tally.of(outcome));
                if (tally.trials() % 64 == 1) {
                    output.progress(
                            subject.name() + ": " + Output.count(tally.trials(), "trial") + ", "
                                    + Output.count(fuzzer.features(), "feature"),
                            (index + Math.min(1, (double) elapsed().toMillis() / Math.max(1, limit.toMillis())))
                                    / subjects.size());
                }
            });
        }

        private void save(Fuzzer fuzzer) {
            Optional<Path> folder = folderOf(subject);
            try {
                if (folder.isPresent()) {
                    files = fuzzer.save(folder.get(), mostPrograms, mostPrograms * WORK_OF_A_PROGRAM);
                }
            } catch (IOException e) {
                throw new BadInput("gcref: cannot write in " + folder.get() + " (" + e.getMessage() + ")");
            }
        }

        private Status print(Fuzzer fuzzer, boolean replayed, Optional<Runner.Result<Scenario>> failed) {
            Status status = failed.isPresent()
                    ? Status.FAIL
                    : replayed && tally.collections() > 0 && !runner().isStopped() ? Status.PASS : Status.INCONCLUSIVE;
            Output.Row row = row(subject, status)
                    .put("seed", seed)
                    .put("trials", tally.trials())
                    .put("schedules", tally.schedules())
                    .put("collections", tally.collections())
                    .put("features", fuzzer.features())
                    .put("files", files)
                    .put("seconds", elapsed().toMillis() / 1e3);
            String summary = (failed.isPresent() ? "after " : runner().isStopped() ? "stopped after " : "")
                    + Output.count(tally.trials(), "trial") + " in "
                    + Output.seconds(elapsed().toMillis() / 1e3) + "; "
                    + Output.count(fuzzer.features(), "feature")
                    + folderOf(subject)
                            .filter(folder -> files > 0)
                            .map(folder -> "; " + Output.count(files, "program") + " kept in " + folder)
                            .orElse("");
            output.text(Output.pad(subject.name(), Selection.nameWidth(subjects)) + output.verdict(status) + "  "
                    + summary);
            String name = Judge.SEARCH.toString();
            if (failed.isPresent()) {
                Gate.Failed found = new Gate.Failed(
                        Judge.SEARCH,
                        subject,
                        failed.get().trial(),
                        failed.get().outcome());
                Gate gate = new Gate(runner(), Budget.quick(seed));
                addFailure(
                        name,
                        elapsed(),
                        report(output, row, found, seed, () -> gate.shrink(found, shrinkLimit())),
                        row);
            } else {
                addCase(
                        subject,
                        name,
                        status == Status.PASS ? JUnitReport.Result.PASSED : JUnitReport.Result.ERROR,
                        elapsed(),
                        summary);
            }
            output.row(row);
            return status;
        }
    }
}
