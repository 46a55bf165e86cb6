package org.gcref.concurrent.runtime.roots;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.gcref.spec.Addresses;
import org.gcref.spec.Entry;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * The stable pointers that were in use when their table shrank. Their indices may lie anywhere, so they are found by a
 * search. Only the pointers change after the stop that made this.
 *
 * @param pointers in the order that they had as roots, with null for one that has been freed since
 * @param handles in rising order
 * @param places for each of the handles, where its pointer is
 */
record SparseStablePointers(Words pointers, Words handles, Words places) {
    static SparseStablePointers of(Machine machine, List<Entry> entries) {
        SparseStablePointers kept = new SparseStablePointers(
                machine.words("stable.kept", entries.size()),
                machine.words("stable.kept.handles", entries.size()),
                machine.words("stable.kept.places", entries.size()));
        List<Integer> byHandle = IntStream.range(0, entries.size())
                .boxed()
                .sorted(Comparator.comparingLong(place -> entries.get(place).number()))
                .toList();
        for (int rank = 0; rank < entries.size(); rank++) {
            kept.pointers.set(rank, entries.get(rank).pointer());
            kept.handles.set(rank, entries.get(byHandle.get(rank)).number());
            kept.places.set(rank, byHandle.get(rank));
        }
        return kept;
    }

    /** Where a handle's pointer is; -1 if it is not here. */
    private int placeOf(long handle) {
        int low = 0;
        for (int high = handles.length(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (handles.get(middle) < handle) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low < handles.length() && handles.get(low) == handle ? (int) places.get(low) : -1;
    }

    @Address
    int find(long handle) {
        int place = placeOf(handle);
        // Opaque: a stop wrote it, unless it is the null that frees it.
        return place < 0 ? Addresses.NULL : pointers.getPointerOpaque(place);
    }

    /** Frees a handle that is in use here, under the table's lock. */
    void free(long handle) {
        pointers.setOpaque(placeOf(handle), Addresses.NULL);
    }

    /** Those in use, in the order of their pointers. */
    List<Entry> peek() {
        return IntStream.range(0, handles.length())
                .boxed()
                .sorted(Comparator.comparingLong(places::peek))
                .map(rank -> new Entry(handles.peek(rank), pointers.peekPointer((int) places.peek(rank))))
                .filter(entry -> entry.pointer() != Addresses.NULL)
                .toList();
    }
}
