package org.gcref.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.base.Output;
import org.gcref.cli.base.Selection;
import org.gcref.cli.base.Status;
import org.gcref.cli.report.JUnitReport;
import org.gcref.models.harness.gate.Trials;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Stopped;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.harness.shrink.Shrinker;
import org.gcref.models.machine.explore.Exploration;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.SettingsException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gcref explore}. */
@Command(name = "explore", description = "Runs a scenario under every schedule and stale read, within bounds.")
final class ExploreCommand extends TestingCommand {
    @Parameters(paramLabel = "FILE", description = "A scenario file.")
    private Path file = Path.of("");

    @Option(names = "--memory", paramLabel = "sc|weak", description = "The memory model. Default: ${DEFAULT-VALUE}.")
    private String memory = "weak";

    @Option(
            names = "--preemptions",
            paramLabel = "K|all",
            description = "The most switches away from a thread that could go on. Default: ${DEFAULT-VALUE}.")
    private String preemptions = "2";

    @Option(
            names = "--stale-reads",
            paramLabel = "K|all",
            description = "The most accesses that miss the latest store, or come before it. Default: ${DEFAULT-VALUE}.")
    private String staleReads = "2";

    @Option(names = "--samples", paramLabel = "N", description = "Sample this many schedules instead of searching.")
    private int samples;

    @Option(names = "--seed", paramLabel = "N", description = "Picks the samples. Default: ${DEFAULT-VALUE}.")
    private long seed = 1;

    @Option(
            names = "--max-schedules",
            paramLabel = "N",
            description = "Where a search gives up, as inconclusive. Default: ${DEFAULT-VALUE}.")
    private int maxSchedules = (int) Search.DEFAULT_MAX_SCHEDULES;

    @Option(
            names = "--every-state",
            description = "Also preempt before accesses that race with nothing, for monitors that read several words.")
    private boolean everyState;

    @Option(names = "--replay", paramLabel = "TOKEN", description = "Run the one schedule of a counterexample.")
    private @Nullable String replay;

    @Override
    protected Status run(Output output) {
        Search search = search();
        List<Subject> subjects = subjects();
        if (replay != null && subjects.size() != 1) {
            throw new SettingsException(
                    "--replay needs the one collector that the token is for; name it with --collector");
        }
        Scenario scenario = Scenario.read(file).withDefaultHeap(Trials.EXPLORED_HEAP_WORDS);

        Status status = Status.PASS;
        FileRuns runs = new FileRuns(this, output, scenario, areNamed());

        for (Subject subject : subjects) {
            String name = Output.pad(subject.name(), Selection.nameWidth(subjects));
            Depth depth = new Depth(output, subject.name());
            output.progress("exploring " + subject.name());
            Trial<Scenario> trial = new Trial<>(subject.forExploring(), scenario, search);
            try {
                status = status.and(runs.attempt(
                        subject,
                        name,
                        () -> runner(depth).search(trial),
                        outcome -> print(output, name, trial, outcome, depth)));
            } catch (Stopped e) {
                Exploration partial = new Exploration(
                        samples > 0 ? Exploration.Coverage.SAMPLED : Exploration.Coverage.BOUNDED,
                        depth.schedules,
                        0,
                        false,
                        null);
                print(
                        output,
                        name,
                        trial,
                        new Outcome(
                                null,
                                null,
                                0,
                                Map.of(),
                                Outcome.Ending.ABANDONED,
                                partial,
                                Duration.ofNanos(System.nanoTime() - depth.start)),
                        depth);
                output.error("gcref: " + e.getMessage());
                return status.and(Status.INCONCLUSIVE);
            }
        }

        return status.and(runs.verdict(subjects.size()));
    }

    /** Follows how deep a search has got. */
    private static final class Depth implements Probe {
        private final Output output;
        private final String collector;
        private final long start = System.nanoTime();
        private volatile long schedules;
        private volatile int completed = -1;

        Depth(Output output, String collector) {
            this.output = output;
            this.collector = collector;
        }

        @Override
        public void searched(long count, int completedPreemptions) {
            schedules = count;
            completed = completedPreemptions;
            if (count % 256 == 0) {
                output.progress(
                        collector + ": " + Output.count(count, "schedule") + (completed < 0 ? "" : ", " + bound()));
            }
        }

        String bound() {
            return completed < 0 ? "no bound completed" : "complete to " + Output.count(completed, "preemption");
        }
    }

    @Override
    List<Path> inputs() {
        return List.of(file);
    }

    private Search search() {
        if (!memory.equals("sc") && !memory.equals("weak")) {
            throw new SettingsException("--memory must be sc or weak, not '" + memory + "'");
        }
        if ("".equals(replay)) {
            throw new SettingsException("--replay needs a token");
        }
        Search search = Search.of(bound("--preemptions", preemptions), bound("--stale-reads", staleReads))
                .sampling(inRange("--samples", samples, 0, Integer.MAX_VALUE), seed)
                .limitedTo(Math.max(samples, inRange("--max-schedules", maxSchedules, 1, Integer.MAX_VALUE)))
                .replaying(replay == null ? "" : replay);
        search = everyState ? search.throughEveryState() : search;
        return memory.equals("sc") ? search.sequentiallyConsistent() : search;
    }

    private static int bound(String flag, String value) {
        if (!value.matches("all|[0-9]{1,6}")) {
            throw new SettingsException(flag + " must be 'all' or a number from 0 to 999999, not '" + value + "'");
        }
        return value.equals("all") ? Search.ALL : Integer.parseInt(value);
    }

    private Status print(Output output, String name, Trial<Scenario> trial, Outcome outcome, Depth depth) {
        Failure failure = outcome.failure();
        Exploration found = outcome.exploration();
        long schedules = found == null ? 0 : found.schedules();
        Exploration.Coverage coverage = found == null ? Exploration.Coverage.SAMPLED : found.coverage();
        Status status =
                failure != null ? Status.FAIL : found != null && found.finished() ? Status.PASS : Status.INCONCLUSIVE;
        String stale = memory.equals("sc") ? "0" : staleReads;
        Output.Row row = row(trial.subject(), status)
                .put("file", file.toString())
                .put("schedules", schedules)
                .put("coverage", coverage.toString())
                .put("memory", memory)
                .put("preemptions", preemptions)
                .put("staleReads", stale)
                .put("seconds", outcome.time().toNanos() / 1e9);
        boolean skipsStates = coverage != Exploration.Coverage.SAMPLED && (!everyState || preemptions.equals("all"));
        row.put("everyState", coverage != Exploration.Coverage.SAMPLED && !skipsStates);
        if (status == Status.INCONCLUSIVE) {
            row.put("completedPreemptions", depth.completed < 0 ? null : depth.completed);
        }
        String limits = status == Status.INCONCLUSIVE
                ? (outcome.abandoned()
                                ? "stopped, "
                                : schedules < maxSchedules
                                        ? "too many schedules to keep, "
                                        : "gave up at --max-schedules, ")
                        + depth.bound()
                : schedules == 1 && !trial.subject().mayRace()
                        ? "no race, since this collector runs its threads one after another"
                        : coverage
                                + (coverage == Exploration.Coverage.BOUNDED
                                        ? " (preemptions: " + preemptions + ", stale reads: " + stale + ")"
                                        : "")
                                + (skipsStates ? "; monitors saw one order of independent steps" : "");
        String summary = Output.count(schedules, "schedule") + ", "
                + (memory.equals("sc") ? "sequentially consistent" : "weak memory")
                + (failure == null ? ", " + limits : "");
        output.text(name + output.verdict(status) + "  " + summary);
        if (failure == null) {
            addCase(
                    trial.subject(),
                    file.toString(),
                    status == Status.PASS ? JUnitReport.Result.PASSED : JUnitReport.Result.ERROR,
                    outcome.time(),
                    summary);
        } else {
            row.put("line", failure.line());
            describe(output, row, file + (failure.line() > 0 ? ":" + failure.line() : "") + ": ", failure);
            Finding finding = new Finding(trial, failure, found == null ? null : found.counterexample());
            showSchedule(output, row, finding);
            reproduce(output, row, finding, file);
            addFailure(file.toString(), outcome.time(), finding, row);
            if (replay == null && failure.invariant() != null) {
                output.notice(trial.subject().name() + " fails " + file + ": " + failure);
                Finding shrunk =
                        shrink(output, finding, () -> Shrinker.shrink(runner().within(shrinkLimit()), trial, outcome));
                Output.Row smaller = new Output.Row();
                output.text("  shrunk: " + shrunk.failure().detail());
                showLines(output, shrunk);
                save(output, smaller, shrunk, Optional.empty());
                row.put("shrunk", smaller);
                draw(output, smaller, shrunk, "Shrunk from " + file + ".");
            } else {
                draw(output, row, finding, "In " + file + ".");
            }
        }
        output.row(row);
        return status;
    }
}
