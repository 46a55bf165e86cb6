package org.gcref.spec.machine;

import java.lang.invoke.VarHandle;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.checkerframework.checker.nullness.qual.NonNull;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The real processor: {@code long[]} behind a {@link VarHandle}, and Java threads. */
public final class HardwareMachine implements Machine {
    private static final long MILLIS_BETWEEN_LOOKS = 100;

    /** The signals that a halt has to wake. Any other can be collected with what it belongs to. */
    private final Set<HardwareSignal> slept = ConcurrentHashMap.newKeySet();

    private final AtomicReference<@Nullable Throwable> haltedBy = new AtomicReference<>();

    /** A machine for one heap. */
    public HardwareMachine() {}

    @Override
    public Words words(String name, int length) {
        return new HardwareWords(length, this::throwIfHalted);
    }

    @Override
    public <T extends @NonNull Object> Cell<T> cell(String name, T initial) {
        return new VolatileCell<>(initial);
    }

    @Override
    public Signal signal(String name) {
        return new HardwareSignal(this::throwIfHalted, slept);
    }

    @Override
    public Task spawn(String name, Runnable body) {
        Thread thread = new Thread(body, "gcref " + name);
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler((failed, cause) -> halt(cause));
        thread.start();
        return () -> {
            join(thread);
            throwIfHalted();
        };
    }

    /** An interrupt ends the wait only if the machine has halted, when the thread may never end. */
    private void join(Thread thread) {
        boolean interrupted = false;
        while (thread.isAlive() && !(interrupted && haltedBy.get() != null)) {
            try {
                thread.join(interrupted ? MILLIS_BETWEEN_LOOKS : 0);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void fullFence() {
        VarHandle.fullFence();
    }

    @Override
    public void acquireFence() {
        VarHandle.acquireFence();
    }

    @Override
    public void releaseFence() {
        VarHandle.releaseFence();
    }

    @Override
    public void halt(Throwable cause) {
        haltedBy.compareAndSet(null, cause);
        slept.forEach(HardwareSignal::wake);
    }

    private void throwIfHalted() {
        Throwable cause = haltedBy.get();
        if (cause != null) {
            throw new HaltedException(cause);
        }
    }

    private static final class VolatileCell<T extends @NonNull Object> implements Cell<T> {
        private volatile T value;

        VolatileCell(T initial) {
            value = initial;
        }

        @Override
        public T get() {
            return value;
        }

        @Override
        public void set(T value) {
            this.value = value;
        }

        @Override
        public T peek() {
            return value;
        }
    }
}
