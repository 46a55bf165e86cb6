package org.gcref.concurrent.policy.marksweep;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Pages;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.qual.Address;

/**
 * The marker's inner loop for a list: cells of one shape, each with a head that is null or pointer-free, and a tail.
 *
 * <p>Note [Read a run, then mark it]: a <em>run</em> is those cells in a row whose marks share a word. They are read first, and then
 * marked all at once or not at all (MARKED-ONCE), so markers need one CAS for a run. A store that comes between the two dirties
 * its page, and no dirty bit is retrieved meanwhile (CLEAN-PAGES-CLOSED). The heads are marked first, which is right whoever wins the cells.
 */
@ThreadOwned
final class ListScan {
    /** The header and two fields. */
    private static final int CELL_WORK = 3;

    /** The processor loads ahead only within 4 KB, and a list's blocks alternate with its heads'. So it is done here, this many words at once. */
    private static final int STRETCH = 512;

    /** A list that had fewer runs than this in a stretch is scattered. */
    private static final int FEWEST_RUNS = 2;

    private final Machine machine;
    private final HeapMemory memory;
    private final Pages pages;
    private final CellTable table;

    /** The last run: its marks, and the tail of its last cell. */
    private long runMarks;

    private int runTail;

    ListScan(Machine machine, HeapMemory memory, CellTable table) {
        this.machine = machine;
        this.memory = memory;
        this.table = table;
        pages = table.classes().pages();
    }

    void begin() {
        machine.own(this);
    }

    void end() {
        machine.disown(this);
    }

    /**
     * Marks the list that the last field on the stack leads to, for about so many words of work. Returns how many it did, which
     * is none if there is no such list.
     */
    int scan(MarkBits marks, MarkStack stack, int words) {
        int field = MarkStackEntry.end(stack.top()) - 1;
        @Address int cell = ConcurrentMarker.load(memory.words(), field);
        if (cell == Addresses.NULL || stack.depth() == stack.capacity()) {
            return 0;
        }
        long shape = ConcurrentMarker.header(memory.words(), cell);
        if (!Header.isObject(shape) || Header.pointers(shape) != 2 || Header.size(shape) > pages.words()) {
            return 0;
        }
        int work = 0;
        int runs = 0;
        while (work < words && readRun(marks, cell, shape) && marks.markAll(cell, runMarks)) {
            stack.replaceLastField(runTail);
            work += CELL_WORK * Long.bitCount(runMarks);
            runs++;
            @Address int next = ConcurrentMarker.load(memory.words(), runTail);
            if (!MarkBits.shareASpan(next, cell, STRETCH)) {
                if (next == Addresses.NULL || runs < FEWEST_RUNS) {
                    break;
                }
                runs = 0;
                @Address int start = Addresses.plus(Addresses.BASE, (next - Addresses.BASE) & -STRETCH);
                memory.prefetch(start, Addresses.plus(start, Math.min(STRETCH, memory.end() - start)));
            }
            cell = next;
        }
        return work;
    }

    /** Reads the run that a cell begins, and marks its heads. Says whether there is one. */
    private boolean readRun(MarkBits marks, @Address int first, long shape) {
        DirectWords heap = memory.words().local();
        int toHead = 1 + Header.dataWords(shape);
        // The heads of one span have one word of marks, and one block.
        int span = table.span();
        long marked = marks.wordOf(first);
        long cells = 0;
        long heads = 0;
        @Address int firstHead = Addresses.BASE;
        int tail = 0;
        @Address int cell = first;
        while (MarkBits.shareASpan(cell, first, Long.SIZE)
                && ((marked | cells) & MarkBits.maskOf(cell)) == 0
                && ConcurrentMarker.header(heap, cell) == shape) {
            @Address int head = ConcurrentMarker.load(heap, cell + toHead);
            if (head != Addresses.NULL) {
                if (heads == 0 || !MarkBits.shareASpan(head, firstHead, span)) {
                    if (!isPointerFree(head)) {
                        break;
                    }
                    marks.markRest(firstHead, heads);
                    firstHead = head;
                    heads = 0;
                }
                heads |= MarkBits.maskOf(head);
            }
            cells |= MarkBits.maskOf(cell);
            tail = cell + toHead + 1;
            cell = ConcurrentMarker.load(heap, tail);
        }
        marks.markRest(firstHead, heads);
        runMarks = cells;
        runTail = tail;
        return cells != 0;
    }

    /** Its block says so, which saves loading its header. */
    private boolean isPointerFree(@Address int head) {
        return !SizeClasses.holdsPointers(table.classOf(pages.pageOf(head)));
    }
}
