package org.gcref.concurrent.memory;

import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.qual.Address;

/**
 * Loads the children of a stretch of objects before a scan comes to them.
 *
 * <p>Note [Loading ahead]: a scan branches on each child's header, so it takes its cache misses one at a time. They overlap
 * only in a loop that does nothing else. That costs a second pass over the stretch, which is wasted if the children lie in
 * address order, since the processor has then fetched them already. So it is done while they are scattered, and otherwise
 * only an occasional stretch is sampled.
 */
@ThreadOwned
public final class LookAhead {
    /** The words of a stretch: enough misses to overlap, and few enough for the first-level cache. */
    public static final int STRETCH = 256;

    public static final int STRETCHES_PER_SAMPLE = 32;

    /** Children are scattered if one in so many is in another page of 4 KB than the one before. */
    private static final int SCATTERED = 8;

    private static final int PAGE_WORDS = 512;

    private final Machine machine;
    private final DirectWords heap;
    private final AddressPredicate wanted;
    private final @Address int[] children;
    private int count;
    private int untilSample;

    /** It loads those children that are {@code wanted}. Null is never asked about. */
    public LookAhead(Machine machine, HeapMemory memory, AddressPredicate wanted) {
        this.machine = machine;
        this.wanted = wanted;
        heap = memory.words();
        children = new @Address int[Math.min(STRETCH, memory.size())];
    }

    public void begin() {
        machine.own(this);
    }

    public void end() {
        machine.disown(this);
    }

    /** The same as {@link #load}, if the children are scattered. */
    public void loadIfScattered(@Address int start, @Address int stop) {
        if (untilSample > 0) {
            untilSample--;
        } else if (gather(start, stop)) {
            loadGathered();
        } else {
            untilSample = STRETCHES_PER_SAMPLE;
        }
    }

    /** Loads the children of the fields before {@code stop}, which is at most a {@link #STRETCH} after an object's start. */
    public void load(@Address int start, @Address int stop) {
        gather(start, stop);
        loadGathered();
    }

    /** Lists the children, and says whether they are scattered. */
    private boolean gather(@Address int start, @Address int stop) {
        int found = 0;
        int jumps = 0;
        @Address int last = Addresses.NULL;
        @Address int nextObject = start;
        for (@Address int field = start; field < stop; ) {
            if (field < nextObject) {
                @Address int child = heap.getPointer(field);
                if (child != Addresses.NULL && wanted.test(child)) {
                    children[found++] = child;
                    jumps += (child ^ last) >= PAGE_WORDS ? 1 : 0;
                    last = child;
                }
                field = Addresses.plus(field, 1);
            } else {
                long header = heap.get(nextObject);
                field = Header.fieldAddress(nextObject, header, 0);
                nextObject = Addresses.plus(field, Header.pointers(header));
            }
        }
        count = found;
        return (jumps - 1) * SCATTERED > found;
    }

    private void loadGathered() {
        for (int index = 0; index < count; index++) {
            HeapMemory.prefetchObject(heap, children[index]);
        }
    }
}
