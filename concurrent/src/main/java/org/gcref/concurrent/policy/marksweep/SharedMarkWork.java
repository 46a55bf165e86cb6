package org.gcref.concurrent.policy.marksweep;

import java.util.function.LongConsumer;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/**
 * One batch of mark stack entries, which a marker has given up for any other to take. The stacks themselves are private, so a
 * push and a pop need no atomics. Nobody waits here: a marker that finds it in use goes on, or idles, since the one that is
 * using it still counts as running (IDLE-MEANS-NO-WORK).
 */
public final class SharedMarkWork {
    /** The states. Any other is the number of entries, negated while they are being taken. */
    private static final long EMPTY = 0;

    private static final long FILLING = Long.MIN_VALUE;

    private final Words state;
    private final Words entries;

    public SharedMarkWork(Machine machine, int capacity) {
        state = machine.words("markers.shared", 1);
        entries = machine.words("markers.entries", capacity);
    }

    /** Takes over the first entries of a stack, at least one, unless there is a batch already. Says whether it did. */
    public boolean offer(long[] stack, int count) {
        // The CAS pairs with the release in take, so the last batch has been read before it is overwritten.
        if (state.getOpaque(0) != EMPTY || !state.compareAndSet(0, EMPTY, FILLING)) {
            return false;
        }
        for (int entry = 0; entry < count; entry++) {
            entries.set(entry, stack[entry]);
        }
        // Release: pairs with the CAS in take, and passes on what this marker has acquired of the objects.
        state.setRelease(0, count);
        return true;
    }

    /** Moves the batch to the start of a stack, and returns its size: 0 if there was none, or another marker got it. */
    public int take(long[] stack) {
        long count = state.getOpaque(0);
        // The CAS gives the batch to one marker (MARKED-ONCE).
        if (count <= 0 || !state.compareAndSet(0, count, -count)) {
            return 0;
        }
        for (int entry = 0; entry < count; entry++) {
            stack[entry] = entries.get(entry);
        }
        // Release: pairs with the CAS in offer.
        state.setRelease(0, EMPTY);
        return (int) count;
    }

    /** A hint for an idle marker. */
    boolean hasBatch() {
        return state.getOpaque(0) > 0;
    }

    int peekSize() {
        return state.peek(0) == FILLING ? 0 : (int) Math.abs(state.peek(0));
    }

    void peekEntries(LongConsumer reader) {
        for (int index = 0, size = peekSize(); index < size; index++) {
            reader.accept(entries.peek(index));
        }
    }
}
