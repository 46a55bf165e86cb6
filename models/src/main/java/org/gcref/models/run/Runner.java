package org.gcref.models.run;

import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.judge.Probe;
import org.gcref.spec.SettingsException;

/**
 * Runs trials on a thread of their own, under a watchdog. The checking machine finds most hangs by counting; the watchdog
 * is for the hardware machine, and for a loop that touches no memory.
 */
public final class Runner {
    /** How long one operation may take on a small heap, unless the caller says otherwise. */
    public static final Duration DEFAULT_PATIENCE = Duration.ofSeconds(10);

    /** A collection of a large heap is allowed one more second for this many words. */
    private static final int WORDS_PER_SECOND = 500_000;

    private static final Duration TICK = Duration.ofMillis(100);

    private final Duration patience;
    private final Probe probe;

    public Runner(Duration patience, Probe probe) {
        this.patience = patience;
        this.probe = probe;
    }

    public Runner() {
        this(DEFAULT_PATIENCE, Probe.NONE);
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
        List<Outcome> outcomes = new CopyOnWriteArrayList<>();
        Optional<Result<P>> failed = firstFailure(List.of(trial).iterator(), outcomes::add);
        return failed.isPresent() ? failed.get().outcome() : outcomes.get(0);
    }

    /** Runs trials until one fails, handing the outcome of each that passes to {@code passed}. */
    public <P extends Program> Optional<Result<P>> firstFailure(Iterator<Trial<P>> trials, Consumer<Outcome> passed) {
        AtomicLong pulse = new AtomicLong();
        AtomicReference<@Nullable Execution<P>> current = new AtomicReference<>();
        FutureTask<Optional<Result<P>>> task = new FutureTask<>(() -> {
            while (trials.hasNext()) {
                Trial<P> trial = trials.next();
                Outcome outcome = Execution.perform(trial, probe, pulse, current::set);
                current.set(null);
                if (outcome.failure() != null) {
                    return Optional.of(new Result<>(trial, outcome));
                }
                passed.accept(outcome);
            }
            return Optional.empty();
        });
        Thread thread = new Thread(task, "gcref main");
        thread.setDaemon(true);
        thread.start();
        try {
            return watch(task, pulse, current);
        } finally {
            task.cancel(true);
        }
    }

    /** Counts ticks rather than reading a clock, so that a pause of the whole JVM is not taken for a hang. */
    private <P extends Program> Optional<Result<P>> watch(
            FutureTask<Optional<Result<P>>> task, AtomicLong pulse, AtomicReference<@Nullable Execution<P>> current) {
        long lastPulse = -1;
        Duration still = Duration.ZERO;
        while (true) {
            try {
                return task.get(TICK.toMillis(), TimeUnit.MILLISECONDS);
            } catch (TimeoutException running) {
                Execution<P> execution = current.get();
                still = execution != null && pulse.get() == lastPulse ? still.plus(TICK) : Duration.ZERO;
                lastPulse = pulse.get();
                if (execution != null && still.compareTo(patienceFor(execution.trial())) >= 0) {
                    return Optional.of(new Result<>(execution.trial(), execution.abandon(still)));
                }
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

    private Duration patienceFor(Trial<?> trial) {
        return patience.plusSeconds(trial.program().heapWords() / WORDS_PER_SECOND);
    }
}
