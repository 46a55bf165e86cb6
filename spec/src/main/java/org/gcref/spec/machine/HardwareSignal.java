package org.gcref.spec.machine;

import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/** Spins briefly, since most waits in a collector are short, and then sleeps. */
final class HardwareSignal implements Signal {
    private static final int SPINS = 200;

    private final Runnable throwIfHalted;
    private final AtomicInteger sleepers = new AtomicInteger();

    HardwareSignal(Runnable throwIfHalted) {
        this.throwIfHalted = throwIfHalted;
    }

    @Override
    public void await(BooleanSupplier condition) {
        for (int spin = 0; spin < SPINS; spin++) {
            if (condition.getAsBoolean()) {
                return;
            }
            Thread.onSpinWait();
        }
        sleepUntil(condition);
    }

    private synchronized void sleepUntil(BooleanSupplier condition) {
        sleepers.incrementAndGet();
        // Pairs with the fence in wake: either this thread sees the condition, or the waker sees a sleeper.
        VarHandle.fullFence();
        try {
            while (!condition.getAsBoolean()) {
                throwIfHalted.run();
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new HaltedException(e);
        } finally {
            sleepers.decrementAndGet();
        }
    }

    @Override
    public void wake() {
        VarHandle.fullFence();
        if (sleepers.get() > 0) {
            synchronized (this) {
                notifyAll();
            }
        }
    }
}
