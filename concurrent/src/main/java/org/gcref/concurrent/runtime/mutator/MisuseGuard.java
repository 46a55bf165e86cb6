package org.gcref.concurrent.runtime.mutator;

import org.gcref.spec.MisuseException;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Word;

/**
 * Refuses a slot that a mutator does not have, and a call on one that is idle or closed. The safepoint only counts the running ones, so a mutator that left twice
 * would make every later stop wait for ever. The status is a plain word, since a mutator is used by one thread at a time.
 */
final class MisuseGuard {
    private static final long IDLE = 0;
    private static final long RUNNING = 1;
    private static final long CLOSED = 2;

    private final Word status;

    /** The guard of an idle mutator. */
    MisuseGuard(Machine machine) {
        status = Word.of(machine, "mutator.status");
    }

    void requireRunning() {
        if (status.get() != RUNNING) {
            throw refusal();
        }
    }

    /** The caller's count is its array's length, so that the JIT's own check of the bound folds into this one. */
    static void requireSlot(int slot, int slots) {
        if (slot < 0 || slot >= slots) {
            throw noSuchSlot(slot, slots);
        }
    }

    private static MisuseException noSuchSlot(int slot, int slots) {
        return new MisuseException("there is no slot " + slot + " in a mutator of " + slots);
    }

    void idle() {
        requireRunning();
        status.set(IDLE);
    }

    void resume() {
        if (status.get() != IDLE) {
            throw refusal();
        }
        status.set(RUNNING);
    }

    void close() {
        requireRunning();
        status.set(CLOSED);
    }

    private MisuseException refusal() {
        long now = status.get();
        return new MisuseException("the mutator is "
                + (now == IDLE ? "idle; resume it first" : now == CLOSED ? "closed" : "running already"));
    }
}
