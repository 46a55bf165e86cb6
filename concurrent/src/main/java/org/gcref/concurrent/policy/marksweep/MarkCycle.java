package org.gcref.concurrent.policy.marksweep;

import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.concurrent.memory.AddressPredicate;
import org.gcref.concurrent.plan.concurrent.ConcurrentContext;
import org.gcref.concurrent.plan.concurrent.ConcurrentPlan;
import org.gcref.concurrent.plan.concurrent.DirtyingMutator;
import org.gcref.concurrent.runtime.weak.RetainedReferences;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.ThreadOwned;

/** One cycle of marking (section 4). A partial one starts from the marks that the last left, which are sticky. */
@ThreadOwned
final class MarkCycle implements ConcurrentPlan.Tracer {
    /** An early census serves until the words allocated and traced since exceed this part of its empty blocks. */
    private static final int CENSUS_TOLERANCE = 16;

    private final MarkSweepPlan plan;
    private final ConcurrentContext context;
    private final Marking marking;
    private final ConcurrentMarker marker;
    private final Scope scope;

    /** That of the last cleaning pass. A census reads all the marks, which a short stop has no time for. */
    private @Nullable BlockCensus earlyCensus;

    private long activityAtCensus;

    MarkCycle(MarkSweepPlan plan, Scope scope) {
        this.plan = plan;
        this.scope = scope;
        context = plan.context();
        marking = plan.marking();
        marker = marking.lead();
    }

    @Override
    public void prepare() {
        resume();
        plan.sweeper().finish(() -> marker.worked(context.pages().words() / Byte.SIZE));
        context.machine().announce(MarkSweepMonitors.MARKING);
        if (scope == Scope.FULL) {
            plan.marks().clear();
            context.dirty().clear();
        }
        plan.beginMarking();
    }

    @Override
    public void trace() {
        context.roots().forEach(roots -> roots.visitAll((slots, slot) -> marking.markRoot(slots, slot, false)));
        marking.drain();
        endTrace();
    }

    private void endTrace() {
        markShared();
        marking.recover();
        context.machine().announce(MarkSweepMonitors.PASSED);
    }

    @Override
    public void shadeRoots() {
        context.roots().forEach(roots -> roots.visitAll((slots, slot) -> marking.shadeRoot(slots, slot, false)));
    }

    @Override
    public boolean traceSome(int words) {
        marker.scanIncrement(words);
        boolean more = marker.stack().depth() > 0;
        if (!more) {
            endTrace();
        }
        return more;
    }

    @Override
    public void suspend() {
        marker.end();
        context.machine().disown(this);
    }

    @Override
    public void resume() {
        context.machine().own(this);
        marker.begin();
    }

    @Override
    public int clean() {
        long allocated = context.pacer().allocated();
        marker.setShallow(plan.settings().shallowCleaning());
        int pages = cleanOnce(false);
        marker.setShallow(false);
        marking.recover();
        markShared();
        marking.recover();
        context.machine().announce(MarkSweepMonitors.PASSED);
        earlyCensus = BlockCensus.of(plan.marks(), plan.cells(), context.memory());
        activityAtCensus = allocated + context.pacer().worked();
        return pages;
    }

    private BlockCensus finalCensus() {
        BlockCensus early = earlyCensus;
        long since = context.pacer().allocated() + context.pacer().worked() - activityAtCensus;
        if (early != null && since <= early.emptyWords() / CENSUS_TOLERANCE) {
            return early;
        }
        return BlockCensus.of(plan.marks(), plan.cells(), context.memory());
    }

    private void markShared() {
        if (context.world().sharedRoots().traceEarly(scope, plan.marks()::isMarked, marking::markEarly)) {
            for (DirtyingMutator mutator : context.world().mutators()) {
                mutator.rawRoots().snapshot().forEach(word -> marking.markAmbiguous(word, false));
            }
        }
    }

    private int cleanOnce(boolean stopped) {
        context.roots().forEach(roots -> roots.visitDirty((slots, slot) -> marking.markRoot(slots, slot, stopped)));
        return marking.cleanPages();
    }

    @Override
    public ConcurrentPlan.Usage finish() {
        context.machine().announce(MarkSweepMonitors.STOPPED);
        context.world().sharedRoots().slots().forEach(marking::markStopped);
        for (DirtyingMutator mutator : context.world().mutators()) {
            mutator.rawRoots().words().forEach(word -> marking.markAmbiguous(word, true));
        }
        cleanOnce(true);
        marking.recover();
        RetainedReferences retained = context.world().sharedRoots().references().process(scope, plan.marks()::isMarked);
        retained.slots().forEach(marking::markStopped);
        marking.recover();
        retained.commit(AddressPredicate.ALWAYS);
        context.machine().announce(MarkSweepMonitors.FINISHED);
        plan.endMarking();
        BlockCensus census = finalCensus();
        suspend();
        plan.sweeper().queueAll(census.full()::get);
        return plan.freeSpace().reset(census);
    }
}
