package org.gcref.concurrent.marksweep;

import org.gcref.concurrent.cycles.CycleContext;
import org.gcref.concurrent.cycles.Pages;
import org.gcref.concurrent.cycles.Space;
import org.gcref.concurrent.runtime.AddressTest;
import org.gcref.concurrent.runtime.Verdict;
import org.gcref.spec.Addresses;
import org.gcref.spec.Scope;

/** One cycle of marking (section 4). A partial one starts from the marks that the last left, which are sticky. */
final class MarkCycle implements Space.Tracer {
    /** A cycle is due after this part of the words in pointer-containing objects has been allocated (section 6). */
    private static final int POINTER_SHARE = 4;

    /** With little live data that rule would collect all the time, so it waits for this part of the heap, and a bit. */
    private static final int HEAP_SHARE = 16;

    private static final int FEWEST_WORDS = 96;

    private final MarkSweepSpace space;
    private final CycleContext context;
    private final Marker marker;
    private final Scope scope;

    MarkCycle(MarkSweepSpace space, Scope scope) {
        this.space = space;
        this.scope = scope;
        context = space.context();
        marker = space.marker();
    }

    @Override
    public void prepare() {
        marker.begin();
        space.sweeper().finish(() -> marker.worked(context.pages().words() / Byte.SIZE));
        context.machine().announce(MarkChecks.MARKING);
        if (scope == Scope.FULL) {
            marker.clearMarks();
            context.dirty().clear();
        }
        space.beginMarking();
    }

    @Override
    public void trace() {
        context.roots().forEach(roots -> roots.visitAll((slots, slot) -> marker.markRoot(slots, slot, false)));
        markShared();
        recover();
        context.machine().announce(MarkChecks.PASSED);
    }

    @Override
    public int clean() {
        marker.setShallow(space.settings().shallowCleaning());
        int pages = cleanOnce(false);
        marker.setShallow(false);
        recover();
        markShared();
        recover();
        context.machine().announce(MarkChecks.PASSED);
        return pages;
    }

    private void markShared() {
        context.world()
                .traceSharedEarly(scope, space.marks()::isMarked, pointer -> marker.markEarly(Addresses.of(pointer)));
    }

    private int cleanOnce(boolean stopped) {
        context.roots().forEach(roots -> roots.visitDirty((slots, slot) -> marker.markRoot(slots, slot, stopped)));
        return context.dirty().clean(marker::scanPage);
    }

    /**
     * Scans the objects that the stack had no room for. Each pass that overflows again has marked more, so this ends.
     */
    private void recover() {
        while (marker.takeOverflow()) {
            context.dirty().clean(marker::scanPage);
        }
    }

    @Override
    public Space.Usage finish() {
        context.machine().announce(MarkChecks.STOPPED);
        context.world().sharedRoots().forEach(marker::markStopped);
        cleanOnce(true);
        recover();
        Verdict verdict = context.world().mortals().judge(scope, space.marks()::isMarked);
        verdict.slots().forEach(marker::markStopped);
        recover();
        verdict.commit(AddressTest.ALWAYS);
        context.machine().announce(MarkChecks.FINISHED);
        long marked = marker.markedWords() + space.endMarking(scope);
        Space.Usage usage = usage(context.pages(), marked, marker.pointerWords());
        marker.end();
        space.sweeper().queueAll();
        return usage;
    }

    static Space.Usage usage(Pages pages, long markedWords, long pointerWords) {
        long capacity = (long) pages.wholePages() * pages.words();
        return new Space.Usage(
                capacity,
                Math.min(capacity, markedWords),
                Math.max(pointerWords / POINTER_SHARE, FEWEST_WORDS + capacity / HEAP_SHARE));
    }
}
