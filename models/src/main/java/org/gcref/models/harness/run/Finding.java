package org.gcref.models.harness.run;

import java.util.OptionalLong;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.explore.Exploration;
import org.gcref.models.program.scenario.Scenario;

/**
 * A failure, with the trial that shows it.
 *
 * @param schedule the failing schedule, if the explorer found it
 */
public record Finding(Trial<Scenario> trial, Failure failure, Exploration.@Nullable Counterexample schedule) {
    /** A failed trial as it ran. */
    public static Finding of(Trial<Scenario> trial, Outcome outcome) {
        Failure failure = outcome.failure();
        if (failure == null) {
            throw new IllegalArgumentException("the run did not fail");
        }
        Exploration exploration = outcome.exploration();
        return new Finding(trial, failure, exploration == null ? null : exploration.counterexample());
    }

    /** The failure and its scenario, as a test reports them. */
    @Override
    public String toString() {
        OptionalLong seed = trial.schedule();
        return trial.subject() + ": " + failure + "\nat line " + failure.line() + " of "
                + trial.program().name() + (seed.isPresent() ? ", schedule " + seed.getAsLong() : "") + ":\n"
                + String.join("\n", trial.program().lines())
                + (schedule == null ? "" : "\n" + String.join("\n", schedule.trace()));
    }
}
