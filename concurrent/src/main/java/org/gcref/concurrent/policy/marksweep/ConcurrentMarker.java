package org.gcref.concurrent.policy.marksweep;

import java.util.stream.IntStream;
import org.gcref.concurrent.barrier.CrossingMap;
import org.gcref.concurrent.barrier.DirtyBits;
import org.gcref.concurrent.barrier.RootDirtyBits;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Pages;
import org.gcref.concurrent.plan.concurrent.ConcurrentContext;
import org.gcref.concurrent.plan.concurrent.Pacer;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * Marks what slots and pages lead to, beside the mutators. Its stack holds ranges of words that wait to be scanned.
 *
 * <p>Note [Indirections are not marked]: a pointer to an updated thunk is replaced by its value, in the heap by a CAS,
 * which a mutator's store may beat. Only a stop may write to a slot, so a slot is dirtied again until then. A thunk
 * that is updated after it was marked stays until the next full cycle.
 */
@ThreadOwned
final class ConcurrentMarker {
    /** A longer range is scanned a piece at a time, so that a wide object does not flood the stack. */
    private static final int PIECE = 128;

    private final Machine machine;
    private final HeapMemory memory;
    private final Pages pages;
    private final DirtyBits dirty;
    private final Pacer pacer;
    private final MarkBits marks;
    private final CellTable cells;
    private final CrossingMap crossings;
    private final boolean conservative;
    private final int quantum;

    private final long[] stack;
    private int depth;

    /** The range that has been popped and is being scanned. */
    private long inHand;

    /** Whether every object is treated as if the stack were full, which is operation M'. */
    private boolean shallow;

    /** Below this depth, an object needs only its fields pushed. It is 0 if any needs more than that. */
    private int quickDepth;

    private boolean overflowed;
    private long unreported;

    ConcurrentMarker(ConcurrentContext context, MarkSweepSettings settings, MarkBits marks, CellTable cells) {
        this.marks = marks;
        this.cells = cells;
        machine = context.machine();
        memory = context.memory();
        pages = context.pages();
        dirty = context.dirty();
        pacer = context.pacer();
        crossings = new CrossingMap(machine, pages);
        conservative = settings.conservative();
        quantum = pacer.quantum(pages);
        stack = new long[Math.min(settings.stackEntries(), memory.size())];
        quickDepth = conservative ? 0 : stack.length;
    }

    void begin() {
        machine.own(this);
    }

    void end() {
        machine.disown(this);
    }

    void setShallow(boolean oneStep) {
        shallow = oneStep;
        quickDepth = shallow || conservative ? 0 : stack.length;
    }

    /** Whether pages have been dirtied for want of stack since this was last asked. */
    boolean takeOverflow() {
        boolean was = overflowed;
        overflowed = false;
        return was;
    }

    /** Traces from a slot. */
    void markRoot(RootDirtyBits roots, int slot, boolean stopped) {
        shadeRoot(roots, slot, stopped);
        drain();
    }

    /** Marks what a slot leads to, and leaves it to be scanned. */
    void shadeRoot(RootDirtyBits roots, int slot, boolean stopped) {
        @Address int pointer = roots.get(slot);
        @Address int value = pointer == Addresses.NULL ? pointer : markValue(memory.words(), pointer);
        if (value != pointer) {
            if (stopped) {
                roots.replace(slot, value);
            } else {
                roots.revisit(slot);
            }
        }
    }

    /** Traces from a raw root. The word cannot be replaced, so an updated thunk that it points into is kept. */
    void markAmbiguous(long word, boolean stopped) {
        @Address int object = cells.objectAround(memory.addressIn(word), stopped);
        if (object != Addresses.NULL && !marks.isMarked(object)) {
            machine.announce("mark.ambiguous");
            markWhateverIsAt(object);
            drain();
        }
    }

    /** Scans so many words of those that wait, and says whether any are left. It may stop inside an object. */
    boolean scanSome(int words) {
        for (int left = words; left > 0 && depth > 0; ) {
            inHand = stack[--depth];
            @Address int start = MarkStackEntry.first(inHand);
            int count = Math.min(left, MarkStackEntry.end(inHand) - start);
            if (start + count < MarkStackEntry.end(inHand)) {
                stack[depth++] = MarkStackEntry.after(inHand, count);
            }
            if (MarkStackEntry.isData(inHand)) {
                scanData(start, start + count);
            } else {
                IntStream.range(start, start + count).forEach(field -> scanField(memory.words(), field));
            }
            inHand = 0;
            left -= Math.max(1, count);
            worked(count);
        }
        return depth > 0;
    }

    /** Traces from a pointer that the final stop will look at again. */
    void markEarly(@Address int pointer) {
        markValue(memory.words(), pointer);
        drain();
    }

    /** Traces from slots that have no dirty bits. The world must be stopped. */
    void markStopped(Words slots) {
        for (int slot = 0; slot < slots.length(); slot++) {
            if (slots.get(slot) != Addresses.NULL) {
                slots.set(slot, markValue(memory.words(), slots.getPointer(slot)));
                drain();
            }
        }
    }

    /** Traces from the words of marked objects that lie on a page. */
    void scanPage(int page) {
        @Address int start = pages.start(page);
        @Address int end = pages.end(page);
        @Address int large = crossings.into(page);
        if (large != Addresses.NULL && marks.isMarked(large)) {
            scanObject(large, start, end);
        }
        for (@Address int first = start; first < end; first = Addresses.plus(first, cells.span())) {
            for (long rest = marks.span(first, cells.span()); rest != 0; rest &= rest - 1) {
                scanObject(Addresses.plus(first, Long.numberOfTrailingZeros(rest)), start, end);
            }
        }
        worked(pages.words());
    }

    /** Traces from those of a marked object's words that lie from {@code start} up to {@code end}. */
    private void scanObject(@Address int object, @Address int start, @Address int end) {
        long header = memory.getAcquire(object);
        if (Header.isIndirection(header)) {
            markChain(object, Header.target(header));
        } else if (!SizeClasses.isPointerFree(header)) {
            @Address int fields = Header.fieldAddress(object, header, 0);
            if (conservative) {
                scanData(start > object ? start : Addresses.plus(object, 1), Math.min(end, fields));
            }
            for (int field = Math.min(end, fields + Header.pointers(header)) - 1;
                    field >= Math.max(start, fields);
                    field--) {
                scanField(memory.words(), field);
            }
        }
        drain();
    }

    /**
     * One loop over ranges and fields, since the JIT's set-up for an inner loop costs more than two fields do. An acquire
     * makes it load every Java field again, so the words are passed along.
     */
    private void drain() {
        Words heap = memory.words();
        int first = 0;
        int field = 0;
        int work = 0;
        while (true) {
            if (field > first) {
                // Last field first, so that the first is scanned next, and the tail of a list waits on the stack alone.
                scanField(heap, --field);
                continue;
            }
            inHand = 0;
            worked(work);
            if (depth == 0) {
                return;
            }
            long range = stack[--depth];
            first = MarkStackEntry.first(range);
            field = MarkStackEntry.end(range);
            if (field - first > PIECE) {
                stack[depth++] = MarkStackEntry.after(range, PIECE);
                field = first + PIECE;
            }
            inHand = range;
            work = 1 + field - first;
            if (MarkStackEntry.isData(range)) {
                scanData(first, field);
                field = first;
            }
        }
    }

    private void scanField(Words heap, int field) {
        // Acquire: pairs with the release of a store, so the object is whole before it is scanned.
        @Address int pointer = heap.getPointerAcquire(field);
        if (pointer != Addresses.NULL) {
            @Address int value = markValue(heap, pointer);
            if (value != pointer) {
                // A CAS, so that a store by a mutator is not overwritten.
                boolean replaced = heap.compareAndSet(field, pointer, value);
                machine.announce(replaced ? "mark.shortcut" : "mark.shortcut-lost");
            }
        }
    }

    /** A data word cannot be replaced, so what it looks like a pointer to is kept, even if that is an updated thunk. */
    private void scanData(@Address int first, int end) {
        for (@Address int at = first; at < end; at = Addresses.plus(at, 1)) {
            @Address int word = memory.addressIn(memory.getOpaque(at));
            if (cells.isObject(word) && !marks.isMarked(word)) {
                machine.announce("mark.look-alike");
                markWhateverIsAt(word);
            }
        }
    }

    private void markWhateverIsAt(@Address int word) {
        // Acquire: pairs with the CAS of an update. The pass that scans the indirection acquires again.
        mark(word, memory.getAcquire(word));
    }

    /** Marks what a pointer stands for, and returns what should replace the pointer. */
    private @Address int markValue(Words heap, @Address int pointer) {
        if (marks.isMarked(pointer)) {
            return pointer;
        }
        // Acquire: pairs with the CAS of an update.
        long header = heap.getAcquire(pointer);
        if (Header.isObject(header) && Header.fullSize(header) <= pages.words() && depth < quickDepth) {
            markSmall(pointer, header);
            return pointer;
        }
        if (Header.isIndirection(header)) {
            return markChain(pointer, Header.target(header));
        }
        mark(pointer, header);
        return pointer;
    }

    /** Marks the end of a chain of indirections, and points every link at it, so that no chain is walked twice. */
    private @Address int markChain(@Address int first, @Address int second) {
        @Address int value = second;
        while (!marks.isMarked(value)) {
            long header = memory.getAcquire(value);
            if (Header.isIndirection(header)) {
                value = Header.target(header);
            } else {
                mark(value, header);
            }
        }
        for (@Address int link = first; link != value; ) {
            long header = memory.getOpaque(link);
            if (Header.target(header) != value) {
                // No mutator writes to an indirection. Release: passes on what this thread has acquired of the value.
                memory.setRelease(link, Header.indirection(value, Header.extent(header)));
            }
            link = Header.target(header);
        }
        return value;
    }

    /** What {@link #mark} does in the common case. */
    private void markSmall(@Address int object, long header) {
        int words = Header.fullSize(header);
        marks.mark(object);
        if (!SizeClasses.isPointerFree(header)) {
            stack[depth++] = MarkStackEntry.ofFields(object + words - Header.pointers(header), object + words);
        }
    }

    private void mark(@Address int object, long header) {
        int words = Header.extent(header);
        if (words > pages.words()) {
            crossings.note(object, words);
        }
        if (SizeClasses.isPointerFree(header)) {
            marks.mark(object);
        } else if (Header.isObject(header) && !shallow && depth + (conservative ? 2 : 1) <= stack.length) {
            marks.mark(object);
            @Address int fields = Header.fieldAddress(object, header, 0);
            stack[depth++] = MarkStackEntry.ofFields(fields, object + words);
            if (conservative) {
                stack[depth++] = MarkStackEntry.ofData(object + 1, fields);
            }
        } else {
            defer(object, words);
        }
    }

    /** Marks an object without scanning it: its pages are dirtied, and a later pass will. */
    private void defer(@Address int object, int words) {
        machine.announce(shallow ? "mark.stepped" : "mark.overflow");
        overflowed |= !shallow;
        int last = pages.pageOf(Addresses.plus(object, words - 1));
        for (int page = pages.pageOf(object); page <= last; page++) {
            dirty.dirty(page);
        }
        marks.mark(object);
    }

    void worked(long words) {
        unreported += words;
        if (unreported >= quantum) {
            pacer.worked(unreported);
            unreported = 0;
        }
    }

    /** Whether a word is in a marked object and still waits to be scanned. */
    boolean peekWaiting(@Address int word) {
        boolean waiting = MarkStackEntry.covers(inHand, word);
        for (int entry = 0; entry < depth; entry++) {
            waiting |= MarkStackEntry.covers(stack[entry], word);
        }
        return waiting;
    }
}
