package org.gcref.concurrent.policy.marksweep;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.gcref.concurrent.barrier.CrossingMap;
import org.gcref.concurrent.barrier.DirtyBits;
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
 * One thread's part in marking, beside the mutators. Its stack holds ranges of words that wait to be scanned.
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
    private final MarkBits ownMarks;
    private final CellTable cells;
    private final CrossingMap crossings;

    /** Whether any marker has dirtied pages for want of stack. */
    private final Words overflowed;

    private final boolean conservative;
    private final int quantum;

    /** The marks as this thread must use them now: with atomics while other markers run. */
    private MarkBits marks;

    private boolean parallel;

    private final long[] stack;
    private int depth;

    /** The range that has been popped and is being scanned. */
    private long inHand;

    /** Whether every object is treated as if the stack were full, which is operation M'. */
    private boolean shallow;

    /** Below this depth, an object needs only its fields pushed. It is 0 if any needs more than that. */
    private int quickDepth;

    private long unreported;

    ConcurrentMarker(
            ConcurrentContext context,
            MarkSweepSettings settings,
            MarkBits marks,
            CellTable cells,
            CrossingMap crossings,
            Words overflowed) {
        this.overflowed = overflowed;
        this.marks = marks;
        this.crossings = crossings;
        ownMarks = marks;
        this.cells = cells;
        machine = context.machine();
        memory = context.memory();
        pages = context.pages();
        dirty = context.dirty();
        pacer = context.pacer();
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

    /** Says whether other markers run beside this one. */
    void setParallel(boolean others) {
        parallel = others;
        marks = others ? ownMarks.shared() : ownMarks;
    }

    int capacity() {
        return stack.length;
    }

    int depth() {
        return depth;
    }

    /** Operation M' is not shared: it is meant to touch few pages at a time. */
    boolean hasWorkToShare() {
        return depth > 1 && !shallow;
    }

    /** Gives up the older half of the stack if nothing is on offer yet. In a depth-first trace those entries lead furthest. */
    boolean offerHalfTo(SharedMarkWork shared) {
        int half = depth / 2;
        if (half == 0 || !shared.offer(stack, half)) {
            return false;
        }
        depth -= half;
        System.arraycopy(stack, half, stack, 0, depth);
        return true;
    }

    /** Fills the stack, which must be empty, with what is on offer. Says whether there was anything. */
    boolean takeFrom(SharedMarkWork shared) {
        depth = shared.take(stack);
        return depth > 0;
    }

    /** Leaves a dirty page for any marker to scan. The stack must have room. */
    void pushPage(int page) {
        stack[depth++] = MarkStackEntry.ofPage(pages.start(page), pages.end(page));
    }

    /** Scans the words of marked objects that lie on a page. */
    void scanPage(int page) {
        scanObjectsOn(page);
        worked(pages.words());
    }

    private void scanObjectsOn(int page) {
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
    }

    /** Scans those of a marked object's words that lie from {@code start} up to {@code end}. */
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
    }

    /** Scans about so many words of those that wait, or all if there are fewer. */
    void scanQuantum(int words) {
        scan(words, PIECE);
    }

    /** The same for an increment, which may stop anywhere inside an object. */
    void scanIncrement(int words) {
        scan(words, Math.min(words, PIECE));
    }

    /**
     * One loop over ranges and fields, since the JIT's set-up for an inner loop costs more than two fields do. An acquire
     * makes it load every Java field again, so the words are passed along.
     */
    private void scan(int words, int piece) {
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
            if (depth == 0 || work >= words) {
                break;
            }
            long range = stack[--depth];
            first = MarkStackEntry.first(range);
            if (MarkStackEntry.end(range) - first > piece && !MarkStackEntry.isPage(range)) {
                stack[depth++] = MarkStackEntry.after(range, piece);
                range = MarkStackEntry.before(range, piece);
            }
            inHand = range;
            field = MarkStackEntry.end(range);
            work += 1 + field - first;
            if (!MarkStackEntry.isFields(range)) {
                scanOther(range);
                field = first;
            }
        }
        inHand = 0;
        worked(work);
    }

    private void scanOther(long range) {
        if (MarkStackEntry.isPage(range)) {
            scanObjectsOn(pages.pageOf(MarkStackEntry.first(range)));
        } else {
            scanData(MarkStackEntry.first(range), MarkStackEntry.end(range));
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

    void markWhateverIsAt(@Address int word) {
        // Acquire: pairs with the CAS of an update. The pass that scans the indirection acquires again.
        mark(word, memory.getAcquire(word));
    }

    /** Marks what a pointer stands for, and returns what should replace the pointer. */
    @Address
    int markValue(@Address int pointer) {
        return markValue(memory.words(), pointer);
    }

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

    private @Address int markChain(@Address int first, @Address int second) {
        return IndirectionChains.markEnd(memory, marks, first, second, this::mark);
    }

    /** What {@link #mark} does in the common case. */
    private void markSmall(@Address int object, long header) {
        int words = Header.fullSize(header);
        if (marks.mark(object) && !SizeClasses.isPointerFree(header)) {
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
            if (marks.mark(object)) {
                @Address int fields = Header.fieldAddress(object, header, 0);
                stack[depth++] = MarkStackEntry.ofFields(fields, object + words);
                if (conservative) {
                    stack[depth++] = MarkStackEntry.ofData(object + 1, fields);
                }
            }
        } else {
            defer(object, words);
        }
    }

    /** Marks an object without scanning it: its pages are dirtied, and a later pass will. */
    private void defer(@Address int object, int words) {
        machine.announce(shallow ? "mark.stepped" : "mark.overflow");
        if (!shallow) {
            overflowed.setOpaque(0, 1);
        }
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

    boolean peekParallel() {
        return parallel;
    }

    /** The entries that wait or are in hand. */
    LongStream peekEntries() {
        return LongStream.concat(
                Arrays.stream(stack, 0, depth), inHand == 0 ? LongStream.empty() : LongStream.of(inHand));
    }
}
