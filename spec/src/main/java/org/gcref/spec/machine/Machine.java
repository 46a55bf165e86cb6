package org.gcref.spec.machine;

import java.lang.invoke.VarHandle;
import java.util.function.BooleanSupplier;
import org.checkerframework.checker.nullness.qual.NonNull;
import org.gcref.spec.Invariant;

/**
 * All that a collector's threads share: memory, threads and waiting. A collector written against this seam runs
 * unchanged at full speed on the {@link HardwareMachine} and under a judge that chooses every thread switch.
 *
 * <p>State outside the seam is invisible to that judge, so it must be immutable, {@link ThreadOwned}, or guarded by a lock
 * that is built on the seam.
 */
public interface Machine {
    /** Names every step at once, for {@link #monitor}. */
    String EVERY_STEP = "*";

    /** A new array of zeroed words. The name appears in failures. */
    Words words(String name, int length);

    /** A new cell, for sharing an immutable Java value. */
    <T extends @NonNull Object> Cell<T> cell(String name, T initial);

    /** A new place to wait. */
    Signal signal(String name);

    /** Starts a thread. If its body throws, the machine {@linkplain #halt halts}. */
    Task spawn(String name, Runnable body);

    /** As {@link VarHandle#fullFence}. */
    void fullFence();

    /** As {@link VarHandle#acquireFence}. */
    void acquireFence();

    /** As {@link VarHandle#releaseFence}. */
    void releaseFence();

    /** Gives up: every wait, now or later, throws {@link HaltedException} with the first such cause. */
    void halt(Throwable cause);

    /**
     * Makes an attempt again and again until it returns true. Nothing may depend on an attempt that has failed, except
     * through the words that it wrote. The explorer can then leave failed attempts out of its search.
     *
     * @return whether one is known to have failed. That is for statistics only: the explorer may not say.
     */
    default boolean retry(BooleanSupplier attempt) {
        boolean failed = false;
        while (!attempt.getAsBoolean()) {
            failed = true;
        }
        return failed;
    }

    /** Says that the calling thread has reached a phase or a protocol step. Free on the hardware machine. */
    default void announce(String step) {}

    /**
     * Registers a check that a checking machine runs whenever {@code step} is announced. With {@link #EVERY_STEP} it
     * runs at every announcement and before every synchronising access.
     */
    default void monitor(Invariant invariant, String step, Monitor monitor) {}

    /** Registers a check that a checking machine runs at each single write to some of its words. */
    default void watch(Invariant invariant, Words words, WriteMonitor monitor) {}

    /** Says that the calling thread now uses a {@link ThreadOwned} object, which no other may own (SINGLE-OWNER). */
    default void own(Object state) {}

    /** Says that the calling thread has finished with an object that it {@linkplain #own owns}. */
    default void disown(Object state) {}
}
