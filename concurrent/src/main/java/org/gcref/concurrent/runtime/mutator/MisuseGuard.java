package org.gcref.concurrent.runtime.mutator;

import org.gcref.spec.MisuseException;
import org.gcref.spec.Mutator;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/**
 * Refuses a slot that a mutator does not have, and a call on one that is idle or closed. The safepoint only counts the running ones, so a mutator that left twice
 * would make every later stop wait for ever. The status is a plain word, since a mutator is used by one thread at a time.
 */
final class MisuseGuard {
    private static final long IDLE = 0;
    private static final long RUNNING = 1;
    private static final long CLOSED = 2;

    private final Words status;
    private final int slots;

    /** The guard of an idle mutator. */
    MisuseGuard(Machine machine, int slots) {
        this.slots = slots;
        status = machine.words("mutator.status", 1);
    }

    void requireRunning() {
        if (status.get(0) != RUNNING) {
            throw refusal();
        }
    }

    /** Checks, before an operation has any effect, that the mutator may make it and has a slot for its result. */
    void requireTarget(int slot) {
        requireRunning();
        requireSlot(slot);
    }

    void requireSource(int slot) {
        if (slot != Mutator.NULL) {
            requireSlot(slot);
        }
    }

    /** A pair is written out, since the JIT's set-up for a loop costs more than it does. */
    void requireSources(int[] sources) {
        if (sources.length == 2) {
            requireSource(sources[0]);
            requireSource(sources[1]);
        } else {
            for (int slot : sources) {
                requireSource(slot);
            }
        }
    }

    void requireSlot(int slot) {
        if (slot < 0 || slot >= slots) {
            throw noSuchSlot(slot);
        }
    }

    private MisuseException noSuchSlot(int slot) {
        return new MisuseException("there is no slot " + slot + " in a mutator of " + slots);
    }

    void idle() {
        requireRunning();
        status.set(0, IDLE);
    }

    void resume() {
        if (status.get(0) != IDLE) {
            throw refusal();
        }
        status.set(0, RUNNING);
    }

    void close() {
        requireRunning();
        status.set(0, CLOSED);
    }

    private MisuseException refusal() {
        long now = status.get(0);
        return new MisuseException("the mutator is "
                + (now == IDLE ? "idle; resume it first" : now == CLOSED ? "closed" : "running already"));
    }
}
