package org.gcref.models.harness.run;

import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.program.Program;

/**
 * Trials that several workers share out. Their results count in the order of the trials, whichever worker ends first, so
 * the verdict is the same for any number of workers.
 */
final class Batch<P extends Program> {
    private final Iterator<? extends Supplier<Trial<P>>> trials;
    private final Consumer<Outcome> passed;
    private final long window;

    /** Results that wait for an earlier one. Each throws if its trial did. */
    private final Map<Long, Supplier<Runner.Result<P>>> early = new HashMap<>();

    private final CompletableFuture<Optional<Runner.Result<P>>> verdict = new CompletableFuture<>();
    private long started;
    private long counted;
    private boolean closed;

    record Job<P extends Program>(long number, Supplier<Trial<P>> trial) {}

    /** A trial is not asked for until the one that came {@code window} before it has passed. */
    Batch(Iterator<? extends Supplier<Trial<P>>> trials, Consumer<Outcome> passed, long window) {
        this.window = window;
        this.trials = trials;
        this.passed = passed;
    }

    /** The first failure, or nothing once all have passed. */
    CompletableFuture<Optional<Runner.Result<P>>> verdict() {
        return verdict;
    }

    /** The next trial; null if there is none, or if it could no longer matter. */
    synchronized @Nullable Job<P> next() {
        try {
            while (!closed && !verdict.isDone() && started - counted >= window) {
                wait();
            }
            closed = closed || verdict.isDone() || !trials.hasNext();
            count();
            Job<P> job = closed ? null : new Job<P>(started, trials.next());
            started += closed ? 0 : 1;
            return job;
        } catch (RuntimeException | Error e) {
            threw(started++, e);
            return null;
        } catch (InterruptedException dismissed) {
            return null;
        }
    }

    synchronized void ended(long number, Runner.Result<P> result) {
        closed |= result.outcome().failure() != null;
        early.putIfAbsent(number, () -> result);
        count();
    }

    synchronized void threw(long number, Throwable thrown) {
        closed = true;
        early.putIfAbsent(number, () -> {
            throw new CompletionException(thrown);
        });
        count();
    }

    private synchronized void count() {
        notifyAll();
        try {
            for (Supplier<Runner.Result<P>> next;
                    !verdict.isDone() && (next = early.remove(counted)) != null;
                    counted++) {
                Runner.Result<P> result = next.get();
                if (result.outcome().failure() != null) {
                    verdict.complete(Optional.of(result));
                } else {
                    passed.accept(result.outcome());
                }
            }
            if (closed && counted == started) {
                verdict.complete(Optional.empty());
            }
        } catch (RuntimeException | Error e) {
            verdict.completeExceptionally(e);
        }
    }
}
