package org.gcref.models.faults;

import java.util.Map;
import java.util.Optional;
import org.gcref.models.check.Budget;
import org.gcref.models.check.Gate;
import org.gcref.models.judge.Subject;
import org.gcref.models.patch.Build;
import org.gcref.models.patch.Sources;
import org.gcref.models.run.BadInput;
import org.gcref.models.run.Failure;
import org.gcref.models.run.Runner;
import org.gcref.models.run.Stopped;
import org.gcref.models.run.Trial;
import org.gcref.models.scenario.Scenario;

/** Sets the ordinary gate on faulty collectors. The gate sees a collector and nothing else. */
public final class Hunt {
    private final Runner runner;
    private final Gate gate;
    private final Map<String, String> sources = Sources.all();

    public Hunt(Runner runner, Budget budget) {
        this.runner = runner;
        gate = new Gate(runner, budget);
    }

    public Gate gate() {
        return gate;
    }

    /**
     * A copy of a collector's classes with a fault in it.
     *
     * @throws BadInput if the fault does not apply or compile
     */
    public Build build(Fault fault, Subject sound) {
        return Build.of(sound, fault.apply(Build.isBuiltIn(sound) ? sources : fault.sourcesOnDisk()));
    }

    /**
     * The first trial that a faulty collector fails; nothing if it passes them all.
     *
     * @throws BadInput if the fault does not apply or compile, or the collector fails that trial without it
     */
    public Optional<Gate.Failed> run(Fault fault, Subject sound) {
        Gate.Report report = gate.check(build(fault, sound).rebuild(sound));
        Gate.Failed failed = report.failed();
        if (failed == null && runner.isStopped()) {
            throw new Stopped();
        }
        if (failed != null) {
            Trial<Scenario> trial = failed.trial();
            Failure anyway = runner.run(trial.on(sound.collector())).failure();
            if (anyway != null) {
                throw new BadInput(sound.name() + " fails " + trial.program().name() + " without it: " + anyway);
            }
        }
        return Optional.ofNullable(failed);
    }
}
