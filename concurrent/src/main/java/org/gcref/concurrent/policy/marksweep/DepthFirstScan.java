package org.gcref.concurrent.policy.marksweep;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Pages;
import org.gcref.concurrent.memory.TraceOrder;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.qual.Address;

/**
 * The marker's inner loop, for objects that lie near their parents. It goes into each object as it marks it, and pushes only the
 * fields that it leaves behind. It has no calls, so that the JIT keeps its variables in registers: at anything but a small
 * object it stops, and the {@link ConcurrentMarker} takes over. {@link TraceOrder} says which field it follows first.
 */
@ThreadOwned
final class DepthFirstScan {
    private static final long SMALL_OBJECT = Header.object(Kind.IMMUTABLE, 0, 0);

    private final Machine machine;
    private final int pageWords;
    private final int tailFirstDepth;

    /** The tag, and the high bits of both counts. Without those an object is smaller than a page. */
    private final long smallObjectBits;

    /** How many objects lay in another page than the field that led to them. */
    private int farObjects;

    DepthFirstScan(Machine machine, Pages pages, int stackEntries) {
        this.machine = machine;
        pageWords = pages.words();
        tailFirstDepth = TraceOrder.tailFirstDepth(stackEntries);
        int most = pageWords / 2 - 1;
        smallObjectBits = ~(Header.object(Kind.WEAK, most, most) | Header.FLAGS) | Header.TAG_MASK;
    }

    void begin() {
        machine.own(this);
    }

    void end() {
        machine.disown(this);
    }

    /** The far objects since the last call. */
    int takeFarObjects() {
        int count = farObjects;
        farObjects = 0;
        return count;
    }

    /** Scans about so many words from the fields on top of the stack, or fewer if it stops. Returns how many it did. */
    int scan(HeapMemory memory, MarkBits bits, MarkStack stack, int words) {
        DirectWords heap = memory.words().local();
        DirectWords marks = bits.words().local();
        boolean shared = bits.isShared();
        int field = 0;
        int end = 0;
        // The last header, and where its fields begin and end. While it repeats, the next field's address need not wait
        // for it.
        long shape = 0;
        int toFields = 0;
        int toEnd = 0;
        // A word of work pushes at most one entry, and the range in hand takes one when the loop ends.
        int budget = Math.min(words, stack.capacity() - stack.depth() - 1);
        int left = budget;
        for (; left > 0; left--) {
            if (field == end) {
                if (!stack.hasFieldsOnTop()) {
                    break;
                }
                long entry = stack.pop();
                field = MarkStackEntry.first(entry);
                end = MarkStackEntry.end(entry);
            }
            @Address int object = ConcurrentMarker.load(heap, field);
            if (object == Addresses.NULL) {
                field++;
                continue;
            }
            long header = ConcurrentMarker.header(heap, object);
            if (header != shape) {
                if ((header & smallObjectBits) != SMALL_OBJECT) {
                    break;
                }
                shape = header;
                toFields = 1 + Header.dataWords(header);
                toEnd = Header.fullSize(header);
            }
            field++;
            if (MarkBits.markAll(marks, shared, object, MarkBits.maskOf(object)) && toFields < toEnd) {
                // The header is a word of work too.
                left--;
                if (TraceOrder.isFar(object, field, pageWords)) {
                    farObjects++;
                }
                if (field < end) {
                    stack.push(MarkStackEntry.ofFields(field, end));
                }
                field = object + toFields;
                end = object + toEnd;
                stack.hold(MarkStackEntry.ofFields(field, end));
                if (stack.depth() < tailFirstDepth && end - field > 1 && isJustBefore(heap, end - 1, object)) {
                    stack.push(MarkStackEntry.ofFields(field, end - 1));
                    field = end - 1;
                    stack.hold(MarkStackEntry.ofFields(field, end));
                }
            }
        }
        if (field < end) {
            stack.push(MarkStackEntry.ofFields(field, end));
        }
        stack.holdNothing();
        return budget - left;
    }

    /** Opaque, since this is a hint: the scan loads the field again. */
    private static boolean isJustBefore(DirectWords heap, int field, @Address int object) {
        return TraceOrder.isJustBefore(heap.getPointerOpaque(field), object);
    }
}
