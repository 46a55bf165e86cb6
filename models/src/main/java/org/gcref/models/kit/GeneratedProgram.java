package org.gcref.models.kit;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import net.jqwik.api.statistics.Statistics;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.FailureFiles;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Subject;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.program.mutate.Programs;
import org.gcref.models.program.scenario.Scenario;

/** A program from {@link ProgramArbitraries}, with the collector, the options and the schedule that it is for. */
public final class GeneratedProgram {
    private final Trial<Scenario> trial;

    GeneratedProgram(Subject subject, int heapWords, String body, long schedule) {
        trial = new Trial<>(
                subject,
                Programs.scenario(
                        "a generated program",
                        heapWords,
                        Programs.bodyOf(body.lines().toList())),
                OptionalLong.of(schedule));
    }

    /** {@return the program as a scenario} */
    public String text() {
        return String.join("\n", trial.program().lines()) + "\n";
    }

    /**
     * Runs the program on the checking machine, in step with the reference. Call this in a property: it adds the
     * collections, the threads and the objects that are left to that property's statistics.
     *
     * @throws AssertionError if the collector violates an invariant
     */
    public void check() {
        Outcome outcome = new Runner().run(trial);
        Failure failure = outcome.failure();
        if (failure != null) {
            throw new AssertionError(trial.subject().name() + ", at line " + failure.line() + ": " + failure);
        }
        Census census = outcome.census();
        Statistics.label("collections").collect(magnitude(outcome.collections()));
        Statistics.label("live objects").collect(magnitude(census == null ? 0 : census.liveObjects()));
        Statistics.label("threads").collect(trial.program().hasThreads() ? "several" : "one");
    }

    private static String magnitude(long count) {
        return count < 2 ? Long.toString(count) : count < 10 ? "2 to 9" : count < 100 ? "10 to 99" : "100 or more";
    }

    /** A scenario file, headed by the command that runs it. */
    @Override
    public String toString() {
        Finding any = new Finding(trial, new Failure(null, "", 0), null);
        return "# " + FailureFiles.command("./gcref", any, Path.of("FILE"), List.of()) + "\n" + text();
    }
}
