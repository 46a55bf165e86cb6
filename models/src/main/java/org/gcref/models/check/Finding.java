package org.gcref.models.check;

import java.util.OptionalLong;
import org.gcref.models.run.Failure;
import org.gcref.models.run.Trial;
import org.gcref.models.scenario.Scenario;

/** A failure, with the trial that shows it. */
public record Finding(Trial<Scenario> trial, Failure failure) {
    /** The failure and its scenario, as a test reports them. */
    @Override
    public String toString() {
        OptionalLong schedule = trial.schedule();
        return trial.subject() + ": " + failure + "\nat line " + failure.line() + " of "
                + trial.program().name() + (schedule.isPresent() ? ", schedule " + schedule.getAsLong() : "") + ":\n"
                + String.join("\n", trial.program().lines());
    }
}
