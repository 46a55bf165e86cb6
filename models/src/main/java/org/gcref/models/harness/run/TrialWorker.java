package org.gcref.models.harness.run;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.Probe;
import org.gcref.models.program.Program;

/** One thread that runs the trials of a batch, and what the watchdog knows of it. */
final class TrialWorker<P extends Program> {
    private final Batch<P> batch;
    private final Probe probe;
    private final boolean diagnose;
    private final List<Executor> otherCores;
    private final AtomicLong pulse = new AtomicLong();
    private volatile @Nullable Running<P> running;
    private volatile boolean dismissed;
    private long lastPulse = -1;
    private Duration still = Duration.ZERO;

    private record Running<P extends Program>(long number, Execution<P> execution) {}

    TrialWorker(Batch<P> batch, Probe probe, boolean diagnose, List<Executor> otherCores) {
        this.otherCores = otherCores;
        this.diagnose = diagnose;
        this.batch = batch;
        this.probe = probe;
    }

    void run() {
        for (Batch.Job<P> job = batch.next(); job != null; job = batch.next()) {
            try {
                start(job);
            } catch (RuntimeException | Error | InterruptedException | ExecutionException e) {
                batch.threw(job.number(), e);
            }
        }
    }

    private void start(Batch.Job<P> job) throws InterruptedException, ExecutionException {
        Trial<P> trial = job.trial().get();
        if (!trial.isOnHardware()) {
            perform(job.number(), trial);
            return;
        }
        Future<?> onHardware = CoreAffinity.all().start(() -> perform(job.number(), trial));
        try {
            onHardware.get();
        } finally {
            onHardware.cancel(true);
        }
    }

    private void perform(long number, Trial<P> trial) {
        try {
            Outcome outcome = trial.subject().collector() instanceof TrialRunner own
                    ? own.perform(trial)
                    : Execution.perform(trial, probe, diagnose, otherCores, pulse, execution -> {
                        running = new Running<>(number, execution);
                        if (dismissed) {
                            execution.cancel();
                        }
                    });
            running = null;
            batch.ended(number, new Runner.Result<>(trial, outcome));
        } catch (RuntimeException | Error e) {
            running = null;
            batch.threw(number, e);
        }
    }

    /** Counts one tick of the watchdog, and gives the trial up if no operation has finished for too long. */
    void watch(Duration tick, Function<Trial<P>, Duration> patience) {
        Running<P> now = running;
        if (now == null || pulse.get() != lastPulse) {
            still = Duration.ZERO;
        } else if (!now.execution().isExcused()) {
            still = still.plus(tick);
        }
        lastPulse = pulse.get();
        if (now != null && still.compareTo(patience.apply(now.execution().trial())) >= 0) {
            // Under the lock, so that the run cannot unwind and report first.
            synchronized (batch) {
                try {
                    batch.ended(
                            now.number(),
                            new Runner.Result<>(
                                    now.execution().trial(), now.execution().abandon(still)));
                } catch (RuntimeException badInput) {
                    batch.threw(now.number(), badInput);
                }
            }
        }
    }

    /** Ends a trial whose result can no longer matter. */
    void dismiss() {
        dismissed = true;
        Running<P> now = running;
        if (now != null) {
            now.execution().cancel();
        }
    }
}
