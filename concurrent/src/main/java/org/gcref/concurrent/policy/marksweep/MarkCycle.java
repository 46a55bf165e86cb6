package org.gcref.concurrent.policy.marksweep;

import org.gcref.concurrent.memory.AddressPredicate;
import org.gcref.concurrent.memory.Pages;
import org.gcref.concurrent.plan.concurrent.ConcurrentContext;
import org.gcref.concurrent.plan.concurrent.ConcurrentPlan;
import org.gcref.concurrent.plan.concurrent.DirtyingMutator;
import org.gcref.concurrent.runtime.weak.RetainedReferences;
import org.gcref.spec.Scope;

/** One cycle of marking (section 4). A partial one starts from the marks that the last left, which are sticky. */
final class MarkCycle implements ConcurrentPlan.Tracer {
    /** A cycle is due after this part of the words in pointer-containing objects has been allocated (section 6). */
    private static final int POINTER_SHARE = 4;

    /** With little live data that rule would collect all the time, so it waits for this part of the heap, and a bit. */
    private static final int HEAP_SHARE = 16;

    private static final int FEWEST_WORDS = 96;

    private final MarkSweepPlan plan;
    private final ConcurrentContext context;
    private final ConcurrentMarker marker;
    private final Scope scope;

    MarkCycle(MarkSweepPlan plan, Scope scope) {
        this.plan = plan;
        this.scope = scope;
        context = plan.context();
        marker = plan.marker();
    }

    @Override
    public void prepare() {
        marker.begin();
        plan.sweeper().finish(() -> marker.worked(context.pages().words() / Byte.SIZE));
        context.machine().announce(MarkSweepMonitors.MARKING);
        if (scope == Scope.FULL) {
            marker.clearMarks();
            context.dirty().clear();
        }
        plan.beginMarking();
    }

    @Override
    public void trace() {
        context.roots().forEach(roots -> roots.visitAll((slots, slot) -> marker.markRoot(slots, slot, false)));
        endTrace();
    }

    private void endTrace() {
        markShared();
        recover();
        context.machine().announce(MarkSweepMonitors.PASSED);
    }

    @Override
    public void shadeRoots() {
        context.roots().forEach(roots -> roots.visitAll((slots, slot) -> marker.shadeRoot(slots, slot, false)));
    }

    @Override
    public boolean traceSome(int words) {
        boolean more = marker.scanSome(words);
        if (!more) {
            endTrace();
        }
        return more;
    }

    @Override
    public void suspend() {
        marker.end();
    }

    @Override
    public void resume() {
        marker.begin();
    }

    @Override
    public int clean() {
        marker.setShallow(plan.settings().shallowCleaning());
        int pages = cleanOnce(false);
        marker.setShallow(false);
        recover();
        markShared();
        recover();
        context.machine().announce(MarkSweepMonitors.PASSED);
        return pages;
    }

    private void markShared() {
        if (context.world().sharedRoots().traceEarly(scope, plan.marks()::isMarked, marker::markEarly)) {
            for (DirtyingMutator mutator : context.world().mutators()) {
                mutator.rawRoots().snapshot().forEach(word -> marker.markAmbiguous(word, false));
            }
        }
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
    public ConcurrentPlan.Usage finish() {
        context.machine().announce(MarkSweepMonitors.STOPPED);
        context.world().sharedRoots().slots().forEach(marker::markStopped);
        for (DirtyingMutator mutator : context.world().mutators()) {
            mutator.rawRoots().words().forEach(word -> marker.markAmbiguous(word, true));
        }
        cleanOnce(true);
        recover();
        RetainedReferences retained = context.world().sharedRoots().references().process(scope, plan.marks()::isMarked);
        retained.slots().forEach(marker::markStopped);
        recover();
        retained.commit(AddressPredicate.ALWAYS);
        context.machine().announce(MarkSweepMonitors.FINISHED);
        long marked = marker.markedWords() + plan.endMarking(scope);
        ConcurrentPlan.Usage usage = usage(context.pages(), marked, marker.pointerWords());
        marker.end();
        plan.sweeper().queueAll();
        return usage;
    }

    static ConcurrentPlan.Usage usage(Pages pages, long markedWords, long pointerWords) {
        long capacity = (long) pages.wholePages() * pages.words();
        return new ConcurrentPlan.Usage(
                capacity,
                Math.min(capacity, markedWords),
                Math.max(pointerWords / POINTER_SHARE, FEWEST_WORDS + capacity / HEAP_SHARE));
    }
}
