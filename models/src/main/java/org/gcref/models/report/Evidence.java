package org.gcref.models.report;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.explore.Exploration;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Snapshot;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Invariant;

/**
 * The scenes around a failure.
 *
 * @param failure that of the run which they show. On real threads it may differ in detail from the first run's.
 * @param before as the last collection that stopped the world began, if the heap was sound then; or null
 * @param after at the failure
 */
public record Evidence(Failure failure, @Nullable Scene before, Scene after) {
    /** Runs a finding again, on its failing schedule if that is known. */
    public static Optional<Evidence> of(Finding finding, Duration patience) {
        Trial<Scenario> trial = finding.trial();
        Exploration.Counterexample schedule = finding.schedule();
        Optional<Search> replay =
                schedule == null ? trial.search() : trial.search().map(search -> search.replaying(schedule.token()));
        return of(new Trial<>(trial.subject(), trial.program(), trial.schedule(), replay), finding.failure(), patience);
    }

    /** Runs a trial again. There is nothing to show if it hangs, or if real threads do not fail in the same way twice. */
    public static Optional<Evidence> of(Trial<?> trial, Failure failure, Duration patience) {
        if (failure.invariant() == Invariant.TERMINATES && trial.isOnHardware()) {
            // It would only wait for the watchdog again, and leave another thread spinning.
            return Optional.empty();
        }
        Camera camera = new Camera();
        Failure again = new Runner(patience, camera).run(trial).failure();
        Scene after = camera.after;
        return after == null || again == null || again.invariant() != failure.invariant()
                ? Optional.empty()
                : Optional.of(new Evidence(again, camera.before, after));
    }

    private static final class Camera implements Probe {
        private volatile @Nullable Scene before;
        private volatile @Nullable Scene after;
        private boolean hasFailed;

        @Override
        public void beginning(Supplier<Snapshot> snapshot) {
            if (!hasFailed) {
                before = Scene.of(snapshot.get());
            }
        }

        @Override
        public void failed(Supplier<Snapshot> snapshot) {
            if (!hasFailed) {
                hasFailed = true;
                try {
                    after = Scene.of(snapshot.get());
                } catch (RuntimeException unreadable) {
                    // A broken collector may throw even when it is only looked at. The failure stands without a
                    // picture.
                }
            }
        }
    }
}
