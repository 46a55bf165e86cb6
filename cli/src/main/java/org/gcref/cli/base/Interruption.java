package org.gcref.cli.base;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.checkerframework.checker.nullness.qual.MonotonicNonNull;

/** Turns Ctrl-C and SIGTERM into a request to stop, so that a command can still say and save what it has found. */
final class Interruption {
    private static final Duration GRACE = Duration.ofSeconds(10);

    private final AtomicBoolean requested = new AtomicBoolean();
    private final CompletableFuture<Status> ended = new CompletableFuture<>();
    private @MonotonicNonNull Thread hook;

    /** Whether there has been a request. A command that never asks for this just ends at the signal. */
    BooleanSupplier listen() {
        if (hook == null) {
            Thread thread = new Thread(this::stop, "gcref interruption");
            hook = thread;
            Runtime.getRuntime().addShutdownHook(thread);
        }
        return requested::get;
    }

    private void stop() {
        requested.set(true);
        try {
            // A failure stands. Otherwise the status is the signal's.
            if (ended.get(GRACE.toMillis(), TimeUnit.MILLISECONDS) == Status.FAIL) {
                Runtime.getRuntime().halt(Status.processStatus(Status.FAIL.code()));
            }
        } catch (InterruptedException | ExecutionException | TimeoutException busy) {
            // The JVM ends without the command.
        }
    }

    /** The command has written all that it is going to. */
    void end(Status status) {
        ended.complete(status);
        try {
            Optional.ofNullable(hook).ifPresent(Runtime.getRuntime()::removeShutdownHook);
        } catch (IllegalStateException ending) {
            // The hook is running, and has just been answered.
        }
    }
}
