package org.gcref.concurrent.policy.marksweep;

import org.gcref.concurrent.barrier.DirtyBitBarrier;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Pages;
import org.gcref.concurrent.plan.concurrent.ConcurrentPlan;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.qual.Address;

/** One mutator's blocks, one for each class, whose free cells it takes in order and without atomics. */
final class CellAllocator implements ConcurrentPlan.Allocator {
    private static final int NEXT = 0;
    private static final int RUN_END = 1;
    private static final int END = 2;
    private static final int CURSORS = 3;

    private final MarkSweepPlan plan;
    private final CellTable cells;
    private final SizeClasses classes;
    private final Pages pages;
    private final HeapMemory memory;

    /** For each class: the next cell, the end of the run of free cells that it is in, and the end of the block's cells. */
    private final DirectWords cursors;

    /** The setting, which every allocation asks for. */
    private final boolean black;

    CellAllocator(MarkSweepPlan plan) {
        this.plan = plan;
        cells = plan.cells();
        classes = cells.classes();
        pages = classes.pages();
        memory = plan.context().memory();
        cursors = DirectWords.of(plan.context().machine().words("cursors", CURSORS * (classes.large() + 1)));
        black = plan.settings().black();
    }

    /** Within a run this is bump allocation. The class of large objects never has one. */
    @Override
    public @Address int take(long header) {
        int sizeClass = classes.classOf(header);
        @Address int cell = cursors.getPointer(CURSORS * sizeClass + NEXT);
        if (cell >= cursors.get(CURSORS * sizeClass + RUN_END)) {
            cell = nextRun(sizeClass);
            if (cell == Addresses.NULL) {
                return cell;
            }
        }
        int cellWords = SizeClasses.cellWords(sizeClass);
        int words = Header.size(header);
        cursors.set(CURSORS * sizeClass + NEXT, (long) cell + cellWords);
        if (words < cellWords) {
            memory.set(Addresses.plus(cell, words), Header.filler(cellWords - words));
        }
        return cell;
    }

    /** Finds the run that the block's next free cell begins, and returns that cell; null if there is none. */
    private @Address int nextRun(int sizeClass) {
        @Address int end = cursors.getPointer(CURSORS * sizeClass + END);
        for (@Address int cell = cursors.getPointer(CURSORS * sizeClass + NEXT);
                cell < end;
                cell = Addresses.plus(cell, SizeClasses.cellWords(sizeClass))) {
            if (!cells.isTaken(cell)) {
                cursors.set(CURSORS * sizeClass + RUN_END, cells.nextTaken(cell, end));
                return cell;
            }
        }
        return Addresses.NULL;
    }

    @Override
    public @Address int refill(long header) {
        int sizeClass = classes.classOf(header);
        if (sizeClass == classes.large()) {
            return takeLarge(pages.pagesFor(Header.size(header)));
        }
        int block = plan.sweeper().blockFor(sizeClass);
        if (block == Sweeper.NONE) {
            return Addresses.NULL;
        }
        long cellWords = SizeClasses.cellWords(sizeClass);
        cursors.set(CURSORS * sizeClass + NEXT, pages.start(block));
        cursors.set(CURSORS * sizeClass + RUN_END, Addresses.NULL);
        cursors.set(CURSORS * sizeClass + END, pages.start(block) + cellWords * classes.cellsInBlock(sizeClass));
        long free = pages.words() - cellWords * cells.count(block);
        plan.context().pacer().allocated(free);
        if (free < pages.words()) {
            plan.freeSpace().reuse(sizeClass, free);
        }
        return take(header);
    }

    private @Address int takeLarge(int blocks) {
        int first = plan.sweeper().blocksForLarge(blocks);
        if (first == Sweeper.NONE) {
            return Addresses.NULL;
        }
        plan.context().pacer().allocated((long) blocks * pages.words());
        return pages.start(first);
    }

    @Override
    public void initialised(@Address int object, DirtyBitBarrier barrier) {
        if (black && plan.allocatesBlack() && !classes.isLarge(Header.size(memory.get(object)))) {
            // The marker will not scan what is marked already, so the first stores count as any others do.
            barrier.rewrite(object, () -> {
                cells.take(object);
                plan.marks().mark(object);
            });
        } else {
            cells.take(object);
        }
    }

    @Override
    public void retire() {
        for (int sizeClass = 0; sizeClass < classes.large(); sizeClass++) {
            @Address int cell = nextRun(sizeClass);
            if (cell != Addresses.NULL) {
                plan.sweeper().giveBack(sizeClass, pages.pageOf(cell));
            }
        }
        cursors.fill(0, cursors.length(), 0);
    }
}
