package org.gcref.spec.machine;

import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.checkerframework.checker.nullness.qual.NonNull;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The real processor: {@code long[]} behind a {@link VarHandle}, and Java threads. */
public final class HardwareMachine implements Machine {
    private final List<HardwareSignal> signals = new CopyOnWriteArrayList<>();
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
        HardwareSignal signal = new HardwareSignal(this::throwIfHalted);
        signals.add(signal);
        return signal;
    }

    @Override
    public Task spawn(String name, Runnable body) {
        Thread thread = new Thread(body, "gcref " + name);
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler((failed, cause) -> halt(cause));
        thread.start();
        return () -> {
            try {
                thread.join();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                halt(e);
            }
            throwIfHalted();
        };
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
        signals.forEach(HardwareSignal::wake);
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
