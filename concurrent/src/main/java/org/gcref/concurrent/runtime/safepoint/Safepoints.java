package org.gcref.concurrent.runtime.safepoint;

import java.util.Optional;
import org.gcref.spec.Invariant;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Words;

/**
 * Stops and restarts the mutators (WORLD-STOPPED).
 *
 * <p>One word holds the number of running mutators and a stop bit. Because they share a word, a thread cannot start
 * running and miss a stop: its CAS fails if the bit was set in between. A thread that is idle or has detached is not
 * counted, so nobody waits for it. Every change is a read-modify-write, which hands a mutator's roots to the collector
 * and back.
 */
public final class Safepoints {
    private static final long STOP = 1L << 32;

    private static final String STOPPED = "safepoint.stopped";

    private final Machine machine;
    private final DirectWords state;
    private final Signal allStopped;
    private final Signal restarted;

    public Safepoints(Machine machine) {
        state = DirectWords.of(machine.words("safepoint", 1));
        allStopped = machine.signal("all mutators stopped");
        restarted = machine.signal("world restarted");
        this.machine = machine;
        Words word = state;
        machine.monitor(
                Invariant.WORLD_STOPPED,
                STOPPED,
                () -> word.peek(0) == STOP
                        ? Optional.empty()
                        : Optional.of(
                                "the stop went ahead with " + (int) word.peek(0) + " of the mutators still running"));
    }

    /** Counts the calling thread as running, once no stop is in force. */
    public void enter() {
        machine.retry(() -> {
            long seen = state.getOpaque(0);
            if ((seen & STOP) != 0) {
                restarted.await(() -> (state.getOpaque(0) & STOP) == 0);
                return false;
            }
            return state.compareAndSet(0, seen, seen + 1);
        });
    }

    /** Stops counting the calling thread, which may not touch the heap until it enters again. */
    public void leave() {
        if (state.getAndAdd(0, -1) == STOP + 1) {
            allStopped.wake();
        }
    }

    /** The safepoint: a running thread waits here while the world is stopped. */
    public void poll() {
        // Opaque is enough: a stop that is seen late only waits longer.
        if (state.getBitsOpaque(0, STOP) != 0) {
            leave();
            enter();
        }
    }

    /**
     * Stops every other mutator, on behalf of a running one.
     *
     * @return false if another thread stopped the world first; that stop is then over
     */
    public boolean tryStop() {
        boolean[] second = new boolean[1];
        machine.retry(() -> {
            long seen = state.getOpaque(0);
            second[0] = (seen & STOP) != 0;
            return second[0] || state.compareAndSet(0, seen, STOP + seen - 1);
        });
        if (second[0]) {
            leave();
            enter();
            return false;
        }
        // Acquire: pairs with the add in leave, so the stopped threads' writes are visible.
        allStopped.await(() -> state.getAcquire(0) == STOP);
        machine.announce(STOPPED);
        return true;
    }

    /** Ends the calling thread's stop, and leaves it running. */
    public void restart() {
        // Pairs with the CAS in enter, and hands over the collection's writes. It is an add like every other change.
        state.getAndAdd(0, 1 - STOP);
        restarted.wake();
    }
}
