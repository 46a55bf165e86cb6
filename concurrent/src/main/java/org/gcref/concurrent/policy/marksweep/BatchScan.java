package org.gcref.concurrent.policy.marksweep;

import java.util.function.LongConsumer;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.qual.Address;

/**
 * The marker's inner loops for scattered objects. They take many fields from the stack, and load the unmarked objects that those
 * lead to, for the {@link ConcurrentMarker} to mark. Cache misses overlap only in a short loop that does not branch on what it
 * has loaded, so each step is a loop of its own, and drops an element by arithmetic.
 */
@ThreadOwned
final class BatchScan {
    private static final int FIELDS = 128;

    private final Machine machine;

    /** The entries that the fields came from. They count as waiting until the batch is cleared. */
    private final long[] entries = new long[FIELDS];

    private final int[] fields = new int[FIELDS];
    private final @Address int[] targets = new @Address int[FIELDS];
    private int entryCount;
    private int size;

    BatchScan(Machine machine) {
        this.machine = machine;
    }

    void begin() {
        machine.own(this);
    }

    void end() {
        machine.disown(this);
    }

    /** Takes the fields on top of the stack, keeps those that are not null, and returns how many words of work that is. */
    int gather(DirectWords heap, MarkStack stack) {
        int taken = 0;
        int count = 0;
        int field = 0;
        int end = 0;
        while (field < end || (taken < FIELDS && stack.hasFieldsOnTop())) {
            if (field == end) {
                long entry = stack.popPiece(FIELDS - taken);
                stack.holdNothing();
                entries[entryCount++] = entry;
                field = MarkStackEntry.first(entry);
                end = MarkStackEntry.end(entry);
            }
            @Address int target = ConcurrentMarker.load(heap, field);
            fields[count] = field++;
            targets[count] = target;
            count += Integer.signum(target);
            taken++;
        }
        size = count;
        return entryCount + taken;
    }

    /** Drops the fields that lead to marked objects, and loads the others' objects ahead. */
    void loadUnmarked(DirectWords heap, MarkBits marks) {
        int count = 0;
        for (int index = 0; index < size; index++) {
            @Address int target = targets[index];
            fields[count] = fields[index];
            targets[count] = target;
            count += 1 - marks.bitOf(target);
        }
        size = count;
        for (int index = 0; index < count; index++) {
            HeapMemory.prefetchObject(heap, targets[index]);
        }
    }

    int size() {
        return size;
    }

    int field(int index) {
        return fields[index];
    }

    @Address
    int target(int index) {
        return targets[index];
    }

    void clear() {
        entryCount = 0;
    }

    void peekEntries(LongConsumer reader) {
        for (int index = 0; index < entryCount; index++) {
            reader.accept(entries[index]);
        }
    }
}
