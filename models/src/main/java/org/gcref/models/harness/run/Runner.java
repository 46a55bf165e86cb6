package org.gcref.models.harness.run;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.gcref.models.oracle.Probe;
import org.gcref.models.program.Program;
import org.gcref.spec.SettingsException;

/**
 * Runs trials on threads of their own, under a watchdog. The checking machine finds most hangs by counting; the
 * watchdog is for the hardware machine, and for a loop that touches no memory.
 */
public final class Runner {
    /** How long one operation may take on a small heap, unless the caller says otherwise. */
    public static final Duration DEFAULT_PATIENCE = Duration.ofSeconds(10);

    /** A collection of a large heap is allowed one more second for this many words. */
    private static final int WORDS_PER_SECOND = 500_000;

    private static final int MOST_WORKERS = 8;
    private static final Duration TICK = Duration.ofMillis(100);

    private final Duration patience;
    private final Probe probe;
    private final BooleanSupplier stop;
    private final boolean diagnose;

    public Runner(Duration patience, Probe probe) {
        this(patience, probe, () -> false, true);
    }

    private Runner(Duration patience, Probe probe, BooleanSupplier stop, boolean diagnose) {
        this.diagnose = diagnose;
        this.patience = patience;
        this.probe = probe;
        this.stop = stop;
    }

    public Runner() {
        this(DEFAULT_PATIENCE, Probe.NONE);
    }

    /** This runner, but throwing {@link Stopped} within a tick once a condition holds, also in the middle of a trial. */
    public Runner until(BooleanSupplier condition) {
        return new Runner(patience, probe, () -> stop.getAsBoolean() || condition.getAsBoolean(), diagnose);
    }

    /** This runner, but stopping once so much time has passed from now. */
    public Runner within(Duration limit) {
        long end = System.nanoTime() + limit.toNanos();
        return until(() -> System.nanoTime() - end >= 0);
    }

    /** A runner that stops when this one does, with another patience and no probe. */
    public Runner withPatience(Duration other) {
        return new Runner(other, Probe.NONE, stop, diagnose);
    }

    /** This runner, but without the second run that finds the source lines of a failure. */
    public Runner withoutDiagnosis() {
        return new Runner(patience, probe, stop, false);
    }

    public boolean isStopped() {
        return stop.getAsBoolean();
    }

    /** A trial and how it ended. */
    public record Result<P extends Program>(Trial<P> trial, Outcome outcome) {}

    /**
     * Runs one trial.
     *
     * @throws BadInput if the program has a mistake
     * @throws SettingsException if the heap cannot be made
     */
    public <P extends Program> Outcome run(Trial<P> trial) {
        return run(trial, 0);
    }

    /** The same, but a search runs on every core, so the probe may hear of several runs at once. */
    public <P extends Program> Outcome search(Trial<P> trial) {
        return run(trial, cores() - 1);
    }

    private static int cores() {
        return Math.min(MOST_WORKERS, Runtime.getRuntime().availableProcessors());
    }

    private <P extends Program> Outcome run(Trial<P> trial, int spare) {
        List<Outcome> outcomes = new CopyOnWriteArrayList<>();
        Optional<Result<P>> failed =
                runBatch(List.<Supplier<Trial<P>>>of(() -> trial).iterator(), outcomes::add, 1, 1, spare);
        return failed.isPresent() ? failed.get().outcome() : outcomes.get(0);
    }

    /** Runs trials on every core until one fails, handing the outcome of each before it to {@code passed}, in order. */
    public <P extends Program> Optional<Result<P>> firstFailure(
            Iterator<? extends Supplier<Trial<P>>> trials, Consumer<Outcome> passed) {
        return firstFailure(trials, passed, Long.MAX_VALUE);
    }

    /** The same for trials that depend on earlier outcomes: each is asked for only once the one so far before it has passed. */
    public <P extends Program> Optional<Result<P>> firstFailure(
            Iterator<? extends Supplier<Trial<P>>> trials, Consumer<Outcome> passed, long window) {
        // A probe hears of one run at a time.
        return runBatch(trials, passed, window, probe.equals(Probe.NONE) ? cores() : 1, 0);
    }

    /** Runs so many trials at once, and lends their searches some {@code spare} cores. */
    private <P extends Program> Optional<Result<P>> runBatch(
            Iterator<? extends Supplier<Trial<P>>> trials,
            Consumer<Outcome> passed,
            long window,
            int width,
            int spare) {
        throwIfStopped();
        Batch<P> batch = new Batch<>(trials, passed, window);
        List<TrialWorker<P>> workers = new ArrayList<>();
        List<Future<?>> threads = new ArrayList<>();
        List<CoreAffinity> cores = CoreAffinity.take(width + spare);
        List<Executor> spares = List.copyOf(cores.subList(width, width + spare));
        try {
            for (CoreAffinity core : cores.subList(0, width)) {
                TrialWorker<P> worker = new TrialWorker<>(batch, probe, diagnose, spares);
                workers.add(worker);
                threads.add(core.start(worker::run));
            }
            Optional<Result<P>> failed = watch(batch, workers);
            if (failed.isPresent()) {
                // Ctrl-C also ends a collector in another process, which is no failure of its own.
                throwIfStopped();
            }
            return failed;
        } finally {
            batch.verdict().cancel(false);
            cores.forEach(CoreAffinity::giveBack);
            workers.forEach(TrialWorker::dismiss);
            threads.forEach(thread -> thread.cancel(true));
        }
    }

    /** Counts ticks rather than reading a clock, so that a pause of the whole JVM is not taken for a hang. */
    private <P extends Program> Optional<Result<P>> watch(Batch<P> batch, List<TrialWorker<P>> workers) {
        while (true) {
            try {
                return batch.verdict().get(TICK.toMillis(), TimeUnit.MILLISECONDS);
            } catch (TimeoutException running) {
                throwIfStopped();
                workers.forEach(worker -> worker.watch(TICK, this::patienceFor));
            } catch (ExecutionException e) {
                if (e.getCause() instanceof Error error) {
                    throw error;
                }
                throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new IllegalStateException("interrupted while running a trial", e);
            }
        }
    }

    private void throwIfStopped() {
        if (isStopped()) {
            throw new Stopped();
        }
    }

    private Duration patienceFor(Trial<?> trial) {
        return patience.plusSeconds(trial.program().heapWords() / WORDS_PER_SECOND);
    }
}
