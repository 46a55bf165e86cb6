package org.gcref.models.mutation.faults;

import java.util.Map;
import java.util.Optional;
import org.gcref.models.harness.gate.Budget;
import org.gcref.models.harness.gate.Gate;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.instrument.ChangedLines;
import org.gcref.models.harness.instrument.InstrumentedBuild;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Stopped;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.mutation.patch.PatchedBuild;
import org.gcref.models.mutation.patch.Sources;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Collector;
import org.gcref.spec.SettingsException;

/** Sets the ordinary gate on faulty collectors. The gate sees a collector and nothing else. */
public final class FaultRunner {
    private final Runner runner;
    private final Gate gate;
    private final Map<String, String> sources = Sources.all();

    public FaultRunner(Runner runner, Budget budget) {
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
    public PatchedBuild build(Fault fault, Subject sound) {
        return PatchedBuild.of(sound, fault.apply(PatchedBuild.isBuiltIn(sound) ? sources : fault.sourcesOnDisk()));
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
            requirePassWithoutFault(failed.trial(), failed.judge(), sound);
        }
        return Optional.ofNullable(failed);
    }

    /** The control: the trial that has caught a fault must not fail on the sound collector. */
    void requirePassWithoutFault(Trial<Scenario> trial, Judge judge, Subject sound) {
        // Delays are given by call sites, which only an instrumented collector has.
        Collector control = judge.isGuided()
                ? InstrumentedBuild.of(sound.collector(), ChangedLines.NONE).copyOf(sound.collector())
                : sound.collector();
        Failure anyway;
        try {
            anyway = runner.run(trial.on(control)).failure();
        } catch (SettingsException refusal) {
            // No failure: it may get further than the faulty one, and reach a limit such as that on threads.
            return;
        }
        if (anyway != null) {
            throw new BadInput(sound.name() + " fails " + trial.program().name() + " without it: " + anyway);
        }
    }
}
