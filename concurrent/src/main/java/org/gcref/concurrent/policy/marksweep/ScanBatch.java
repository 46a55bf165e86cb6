package org.gcref.concurrent.policy.marksweep;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.gcref.spec.Addresses;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** Entries from a mark stack whose targets are loaded together, so that their cache misses overlap. */
@ThreadOwned
final class ScanBatch {
    private static final int ENTRIES = 32;

    /** The most fields in one entry. A longer one is scanned by itself. */
    private static final int FIELDS = 8;

    private final Machine machine;
    private final long[] entries = new long[ENTRIES];
    private final @Address int[] targets = new @Address int[ENTRIES * FIELDS];
    private int size;

    ScanBatch(Machine machine) {
        this.machine = machine;
    }

    void begin() {
        machine.own(this);
    }

    void end() {
        machine.disown(this);
    }

    boolean isEmpty() {
        return size == 0;
    }

    boolean accepts(long entry) {
        return size < ENTRIES && MarkStackEntry.isFields(entry) && MarkStackEntry.length(entry) <= FIELDS;
    }

    void add(long entry) {
        entries[size++] = entry;
    }

    long removeLast() {
        return entries[--size];
    }

    /**
     * Prefetches the marks and headers that the fields lead to. The pointers are gathered first, since the misses overlap only in a
     * loop that does nothing else. They are hints: the scan loads each field again.
     */
    void loadAhead(Words heap, MarkBits marks) {
        int count = 0;
        for (int entry = 0; entry < size; entry++) {
            int end = MarkStackEntry.end(entries[entry]);
            for (int field = MarkStackEntry.first(entries[entry]); field < end; field++) {
                @Address int pointer = heap.getPointerOpaque(field);
                targets[count++] = pointer == Addresses.NULL ? Addresses.BASE : pointer;
            }
        }
        for (int target = 0; target < count; target++) {
            marks.prefetch(targets[target]);
        }
        for (int target = 0; target < count; target++) {
            heap.prefetch(targets[target]);
        }
    }

    LongStream peekEntries() {
        return Arrays.stream(entries, 0, size);
    }
}
