package org.gcref.models.machine;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Invariant;
import org.gcref.spec.InvariantViolation;
import org.gcref.spec.machine.HaltedException;

/**
 * Lets one thread of a run go at a time. Its user says which is next: the checking machine from a seed, and the
 * explorer from its search. Passing the permit orders every access to the fields here and in that user.
 */
public final class Scheduler<T extends ModelThread> {
    private final List<T> threads = new CopyOnWriteArrayList<>();
    private final AtomicReference<@Nullable Throwable> haltedBy = new AtomicReference<>();
    private T running;
    private long work;

    /** A run whose first thread is the calling one. */
    public Scheduler(T main) {
        running = main;
        main.begin();
        threads.add(main);
    }

    /** The thread that has the turn. */
    public T running() {
        throwIfHalted();
        return running;
    }

    /** The threads, oldest first. One that has ended may be removed. */
    public List<T> threads() {
        return threads;
    }

    /**
     * Adds a thread, and returns what a Java thread must run for it. That waits for its first turn, and never throws.
     *
     * @param successor picks the thread that goes on once it has ended
     */
    public Runnable add(T thread, Runnable body, Supplier<T> successor) {
        threads.add(thread);
        work += Work.THREAD;
        Feedback feedback = RunThread.feedback();
        return () -> {
            try {
                RunThread.reportTo(feedback);
                thread.begin();
                awaitTurn(thread);
                body.run();
                throwIfHalted();
                thread.end();
                running = successor.get();
                running.permit.give();
            } catch (Throwable cause) {
                halt(cause);
            }
        };
    }

    /** Gives a thread the turn, and waits until the calling one has it again. */
    public void switchTo(T next) {
        T caller = running;
        if (next != caller) {
            running = next;
            work += Work.SWITCH;
            next.permit.give();
            awaitTurn(caller);
        }
    }

    private void awaitTurn(T thread) {
        throwIfHalted();
        thread.permit.take();
        throwIfHalted();
    }

    /** What starting threads and switching between them has cost, in {@linkplain Work work}. */
    public long work() {
        return work;
    }

    /** What each thread is doing, and at which line. */
    public String describe() {
        return threads.stream().flatMap(thread -> thread.describe().stream()).collect(Collectors.joining("; "));
    }

    /** Halts a run in which every thread is blocked, and returns what to throw. */
    public HaltedException deadlock() {
        InvariantViolation violation = Invariant.TERMINATES.violated("deadlock: " + describe());
        halt(violation);
        return new HaltedException(violation);
    }

    /** Lets every thread go at once, to unwind. Any thread may call this, and the first cause counts. */
    public void halt(Throwable cause) {
        haltedBy.compareAndSet(null, cause);
        threads.forEach(thread -> thread.permit.give());
    }

    public @Nullable Throwable haltedBy() {
        return haltedBy.get();
    }

    public void throwIfHalted() {
        Throwable cause = haltedBy.get();
        if (cause != null) {
            throw new HaltedException(cause);
        }
    }
}
