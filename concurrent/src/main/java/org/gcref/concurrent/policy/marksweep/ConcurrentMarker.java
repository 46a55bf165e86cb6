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
    private final int pageWords;

    /** The marks as this thread must use them now: with atomics while other markers run. */
    private MarkBits marks;

    private boolean parallel;

    private final ScanBatch batch;
    private final long[] stack;
    private int depth;

    /** The range that has been popped and is being scanned. */
    private long inHand;

    /** Whether every object is treated as if the stack were full, which is operation M'. */
    private boolean shallow;

    /** Below this depth, an object needs only its fields pushed. It is 0 if any needs more than that. */
    private int quickDepth;

    private long unreported;

    /** How many objects in this quantum lay more than a page from the field that led to them. */
    private int farObjects;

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
        pageWords = pages.words();
        batch = new ScanBatch(machine);
        quantum = pacer.quantum(pages);
        stack = new long[Math.min(settings.stackEntries(), memory.size())];
        quickDepth = conservative ? 0 : stack.length;
    }

    void begin() {
        machine.own(this);
        batch.begin();
    }

    void end() {
        batch.end();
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
            scanFields(memory.words(), Math.max(start, fields), Math.min(end, fields + Header.pointers(header)));
        }
    }

    /** Scans about so many words of those that wait, or all if there are fewer. */
    void scanQuantum(int words) {
        farObjects = 0;
        int work = loadsAhead ? scanInBatches(words) : scanDepthFirst(words, PIECE);
        loadsAhead = depth > 1 && farObjects * FAR_SHARE > work;
        worked(work);
    }

    /** The same for an increment, which may stop anywhere inside an object. */
    void scanIncrement(int words) {
        worked(scanDepthFirst(words, Math.min(words, PIECE)));
    }

    /**
     * Two fields are written out, since a loop over them costs more than they do, and the JIT would not inline so large a method.
     * What is pushed last is scanned next. That is the tail if it lies next to this object, as in a tree that was built from its
     * leaves, so that the trace walks in address order. Otherwise it is the head, so that a list does not fill the stack.
     */
    private int scanDepthFirst(int words, int piece) {
        Words heap = memory.words();
        int work = 0;
        while (depth > 0 && work < words) {
            long entry = stack[--depth];
            int first = MarkStackEntry.first(entry);
            if (entry != MarkStackEntry.ofFields(first, first + 2) || piece < 2) {
                work += scanEntry(entry, piece);
                continue;
            }
            inHand = entry;
            work += 3;
            @Address int head = load(heap, first);
            @Address int tail = load(heap, first + 1);
            if (Math.abs(tail - first) < Math.min(pageWords, Math.abs(head - first))) {
                follow(heap, first, head);
                follow(heap, first + 1, tail);
            } else {
                follow(heap, first + 1, tail);
                follow(heap, first, head);
            }
        }
        inHand = 0;
        return work;
    }

    private int scanInBatches(int words) {
        machine.announce("mark.batches");
        int work = 0;
        while (depth > 0 && work < words) {
            while (depth > 0 && batch.accepts(stack[depth - 1])) {
                batch.add(stack[--depth]);
            }
            if (batch.isEmpty()) {
                work += scanEntry(stack[--depth], PIECE);
            }
            batch.loadAhead(memory.words(), marks);
            while (!batch.isEmpty()) {
                work += scanEntry(batch.removeLast(), PIECE);
            }
        }
        inHand = 0;
        return work;
    }

    /** Scans a popped entry, or the first piece of a long one. Returns how many words of work that was. */
    private int scanEntry(long entry, int piece) {
        @Address int first = MarkStackEntry.first(entry);
        inHand = entry;
        if (MarkStackEntry.isPage(entry)) {
            scanObjectsOn(pages.pageOf(first));
            return pages.words();
        }
        if (MarkStackEntry.length(entry) > piece) {
            stack[depth++] = MarkStackEntry.after(entry, piece);
            inHand = MarkStackEntry.before(entry, piece);
        }
        int end = MarkStackEntry.end(inHand);
        if (MarkStackEntry.isFields(entry)) {
            scanFields(memory.words(), first, end);
        } else {
            scanData(first, end);
        }
        return 1 + end - first;
    }

    /** Last field first, so that the first is scanned next, and the tail of a list waits on the stack alone. */
    private void scanFields(Words heap, int first, int end) {
        for (int field = end - 1; field >= first; field--) {
            follow(heap, field, load(heap, field));
        }
    }

    private static @Address int load(Words heap, int field) {
        // Acquire: pairs with the release of a store, so the object is whole before it is scanned.
        return heap.getPointerAcquire(field);
    }

    /** Marks what a field points to. The common case is here, and is small enough for the JIT to inline. */
    private void follow(Words heap, int field, @Address int pointer) {
        if (pointer == Addresses.NULL || marks.isMarked(pointer)) {
            return;
        }
        // Acquire: pairs with the CAS of an update.
        long header = heap.getAcquire(pointer);
        int words = Header.fullSize(header);
        if (!Header.isObject(header) || words > pageWords || depth >= quickDepth) {
            replace(field, pointer, markUnmarked(pointer, header));
        } else if (marks.mark(pointer) && Header.pointers(header) > 0) {
            stack[depth++] = MarkStackEntry.ofFields(pointer + words - Header.pointers(header), pointer + words);
            if (Math.abs(pointer - field) > pageWords) {
                farObjects++;
            }
        }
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
        // Acquire: pairs with the CAS of an update. The pass that scans the indirection acquires again.
        mark(word, memory.getAcquire(word));
    }

    /** Marks what a pointer stands for, and returns what should replace the pointer. */
    @Address
    int markValue(@Address int pointer) {
        // Acquire: pairs with the CAS of an update.
        return marks.isMarked(pointer) ? pointer : markUnmarked(pointer, memory.getAcquire(pointer));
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
        LongStream waiting = LongStream.concat(Arrays.stream(stack, 0, depth), batch.peekEntries());
        return inHand == 0 ? waiting : LongStream.concat(waiting, LongStream.of(inHand));
    }
}
