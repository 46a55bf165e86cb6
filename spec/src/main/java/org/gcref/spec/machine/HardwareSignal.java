package org.gcref.spec.machine;

import java.lang.invoke.VarHandle;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/** Spins briefly, since most waits in a collector are short, and then sleeps. */
final class HardwareSignal implements Signal {
    private static final int SPINS = 200;

    private final Runnable throwIfHalted;
    private final Set<HardwareSignal> slept;
    private final AtomicInteger sleepers = new AtomicInteger();

    /** A signal that is in the set {@code slept} while a thread sleeps on it. */
    HardwareSignal(Runnable throwIfHalted, Set<HardwareSignal> slept) {
        this.slept = slept;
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

    /** An interrupt is kept for later: a thread that left in the middle of a stop would hang all the others. */
    private synchronized void sleepUntil(BooleanSupplier condition) {
        sleepers.incrementAndGet();
        slept.add(this);
        // Pairs with the fence in wake: either this thread sees the condition, or the waker sees a sleeper.
        VarHandle.fullFence();
        boolean interrupted = false;
        try {
            while (!condition.getAsBoolean()) {
                throwIfHalted.run();
                try {
                    wait();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } finally {
            if (sleepers.decrementAndGet() == 0) {
                slept.remove(this);
            }
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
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
