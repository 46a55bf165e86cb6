package org.gcref.concurrent.policy.compact;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.LookAhead;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.qual.Address;

/**
 * Loads the chains of a stretch of objects before a scan empties them, if they are scattered (see Note [Loading ahead]). One
 * chain's cache misses cannot overlap, so it takes a step along each in turn. Where the objects begin is known only at the
 * chains' ends, so it follows every word that looks like a link.
 */
@ThreadOwned
final class ChainLookAhead {
    /** The rest of a longer chain would be loaded alone, which gains nothing. */
    private static final int MOST_STEPS = 12;

    /** Chains are scattered if one word in so many links to a field beyond the next stretch. */
    private static final int FAR_SHARE = 16;

    private final Machine machine;
    private final DirectWords heap;
    private final int[] places;
    private int untilSample;

    ChainLookAhead(Machine machine, HeapMemory memory) {
        this.machine = machine;
        heap = memory.words();
        places = new int[Math.min(LookAhead.STRETCH, memory.size())];
    }

    void begin() {
        machine.own(this);
    }

    void end() {
        machine.disown(this);
    }

    /** The words up to {@code stop} are at most a {@linkplain LookAhead#STRETCH stretch}. */
    void loadIfScattered(@Address int start, @Address int stop) {
        if (untilSample > 0) {
            untilSample--;
            return;
        }
        int count = 0;
        for (int word = start; word < stop; word++) {
            places[count++] = word;
        }
        count = step(count);
        int far = 0;
        for (int index = 0; index < count; index++) {
            far += places[index] - stop > LookAhead.STRETCH ? 1 : 0;
        }
        if (far * FAR_SHARE < stop - start) {
            untilSample = LookAhead.STRETCHES_PER_SAMPLE;
            return;
        }
        for (int steps = 0; steps < MOST_STEPS && count > 0; steps++) {
            count = step(count);
        }
    }

    /** Replaces each place by the one that it links to, drops those that link to none, and returns how many are left. */
    private int step(int count) {
        for (int index = 0; index < count; index++) {
            heap.prefetch(places[index]);
        }
        int left = 0;
        for (int index = 0; index < count; index++) {
            long field = PointerThreader.linkedField(heap.hint(places[index]));
            places[left] = (int) field;
            left += (int) ((field - heap.length()) >>> 63);
        }
        return left;
    }
}
