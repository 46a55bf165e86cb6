package org.gcref.concurrent.policy.marksweep;

import java.util.function.LongConsumer;
import org.gcref.concurrent.barrier.CrossingMap;
import org.gcref.concurrent.barrier.DirtyBits;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Pages;
import org.gcref.concurrent.memory.TraceOrder;
import org.gcref.concurrent.plan.concurrent.ConcurrentContext;
import org.gcref.concurrent.plan.concurrent.Pacer;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * One thread's part in marking, beside the mutators. It has {@link DepthFirstScan}, {@link ListScan} or {@link BatchScan} take the common cases,
 * and does the rest.
 *
 * <p>Note [Indirections are not marked]: a pointer to an updated thunk is replaced by its value, in the heap by a CAS,
 * which a mutator's store may beat. Only a stop may write to a slot, so a slot is dirtied again until then. A thunk
 * that is updated after it was marked stays until the next full cycle.
 */
@ThreadOwned
final class ConcurrentMarker {
    /** A longer range is scanned a piece at a time, so that a wide object does not flood the stack. */
    private static final int PIECE = 128;

    /** The words of work between two looks for a list. */
    private static final int SLICE = 512;

    /** Loading ahead pays if one word of work in this many leads far. Otherwise the cache has the words already. */
    private static final int FAR_SHARE = 8;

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

    private final MarkStack stack;
    private final DepthFirstScan depthFirst;
    private final ListScan lists;
    private final BatchScan batch;

    /** Whether every object is treated as if the stack were full, which is operation M'. */
    private boolean shallow;

    private long unreported;

    private boolean loadsAhead;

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
        int entries = Math.min(settings.stackEntries(), memory.size());
        stack = new MarkStack(machine, entries);
        depthFirst = new DepthFirstScan(machine, pages, entries);
        lists = new ListScan(machine, memory, cells);
        batch = new BatchScan(machine);
    }

    void begin() {
        machine.own(this);
        stack.begin();
        depthFirst.begin();
        lists.begin();
        batch.begin();
    }

    void end() {
        batch.end();
        lists.end();
        depthFirst.end();
        stack.end();
        machine.disown(this);
    }

    void setShallow(boolean oneStep) {
        shallow = oneStep;
    }

    /** Says whether other markers run beside this one. */
    void setParallel(boolean others) {
        parallel = others;
        marks = others ? ownMarks.shared() : ownMarks;
    }

    MarkStack stack() {
        return stack;
    }

    /** Operation M' is not shared: it is meant to touch few pages at a time. */
    boolean hasWorkToShare() {
        return stack.depth() > 1 && !shallow;
    }

    /** Leaves a dirty page for any marker to scan. The stack must have room. */
    void pushPage(int page) {
        stack.push(MarkStackEntry.ofPage(pages.start(page), pages.end(page)));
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
            scanFields(Math.max(start, fields), Math.min(end, fields + Header.pointers(header)));
        }
    }

    /** Scans about so many words of those that wait, or all if there are fewer. */
    void scanQuantum(int words) {
        int left = words;
        int farObjects = 0;
        while (stack.depth() > 0 && left > 0) {
            if (shallow || conservative || !stack.hasFieldsOnTop()) {
                left -= scanPiece(PIECE);
            } else if (loadsAhead) {
                left -= batch.gather(memory.words(), stack);
                farObjects += markBatch();
            } else {
                left -= lists.scan(marks, stack, left);
                left -= scanDepthFirst(Math.min(left, SLICE));
                farObjects += depthFirst.takeFarObjects();
            }
        }
        loadsAhead = stack.depth() > 1 && farObjects * FAR_SHARE > words - left;
        worked(words - left);
    }

    /** Returns how many words of work it did. */
    private int scanDepthFirst(int words) {
        int work = depthFirst.scan(memory, marks, stack, words);
        return work < words && stack.depth() > 0 ? work + scanPiece(PIECE) : work;
    }

    /** The same for an increment, which may stop anywhere inside an object. */
    void scanIncrement(int words) {
        int work = 0;
        while (stack.depth() > 0 && work < words) {
            work += scanPiece(Math.min(words, PIECE));
        }
        worked(work);
    }

    /** Marks what the batch leads to, and returns how many of those objects were unmarked, and far from their fields. */
    private int markBatch() {
        machine.announce("mark.batches");
        DirectWords heap = memory.words();
        batch.loadUnmarked(heap, marks);
        int farObjects = 0;
        for (int index = 0; index < batch.size(); index++) {
            @Address int target = batch.target(index);
            long header = header(heap, target);
            replace(batch.field(index), target, markUnmarked(target, header));
            farObjects +=
                    Header.pointers(header) > 0 && TraceOrder.isFar(target, batch.field(index), pages.words()) ? 1 : 0;
        }
        batch.clear();
        return farObjects;
    }

    /** Scans the top entry, or the first piece of a long one. Returns how many words of work that was. */
    private int scanPiece(int piece) {
        long entry = stack.popPiece(piece);
        @Address int first = MarkStackEntry.first(entry);
        if (MarkStackEntry.isPage(entry)) {
            scanObjectsOn(pages.pageOf(first));
        } else if (MarkStackEntry.isFields(entry)) {
            scanFields(first, MarkStackEntry.end(entry));
        } else {
            scanData(first, MarkStackEntry.end(entry));
        }
        stack.holdNothing();
        return 1 + MarkStackEntry.length(entry);
    }

    /** Last field first, so that the first is scanned next, and the tail of a list waits on the stack alone. */
    private void scanFields(int first, int end) {
        DirectWords heap = memory.words();
        for (int field = end - 1; field >= first; field--) {
            @Address int pointer = load(heap, field);
            if (pointer != Addresses.NULL) {
                replace(field, pointer, markValue(pointer));
            }
        }
    }

    static @Address int load(DirectWords heap, int field) {
        // Acquire: pairs with the release of a store, so the object is whole before it is scanned.
        return heap.getPointerAcquire(field);
    }

    static long header(DirectWords heap, @Address int object) {
        // Acquire: pairs with the CAS of an update, so a thunk's value is whole before it is marked.
        return heap.getAcquire(object);
    }

    private void replace(int field, @Address int pointer, @Address int value) {
        if (value != pointer) {
            // A CAS, so that a store by a mutator is not overwritten.
            boolean replaced = memory.words().compareAndSet(field, pointer, value);
            machine.announce(replaced ? "mark.shortcut" : "mark.shortcut-lost");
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
        mark(word, header(memory.words(), word));
    }

    /** Marks what a pointer stands for, and returns what should replace the pointer. */
    @Address
    int markValue(@Address int pointer) {
        return marks.isMarked(pointer) ? pointer : markUnmarked(pointer, header(memory.words(), pointer));
    }

    private @Address int markUnmarked(@Address int pointer, long header) {
        if (Header.isIndirection(header)) {
            return markChain(pointer, Header.target(header));
        }
        mark(pointer, header);
        return pointer;
    }

    private @Address int markChain(@Address int first, @Address int second) {
        return IndirectionChains.markEnd(memory, marks, first, second, this::mark);
    }

    private void mark(@Address int object, long header) {
        int words = Header.extent(header);
        if (words > pages.words()) {
            crossings.note(object, words);
        }
        if (SizeClasses.isPointerFree(header)) {
            marks.mark(object);
        } else if (Header.isObject(header) && !shallow && stack.depth() + (conservative ? 2 : 1) <= stack.capacity()) {
            if (marks.mark(object)) {
                push(object + words - Header.pointers(header), object + words);
                if (conservative) {
                    stack.push(MarkStackEntry.ofData(object + 1, Header.fieldAddress(object, header, 0)));
                }
            }
        } else {
            defer(object, words);
        }
    }

    /** The inner loops count on a range of fields not being empty. */
    private void push(int firstField, int end) {
        if (firstField < end) {
            stack.push(MarkStackEntry.ofFields(firstField, end));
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
    void peekEntries(LongConsumer reader) {
        stack.peekEntries(reader);
        batch.peekEntries(reader);
    }
}
