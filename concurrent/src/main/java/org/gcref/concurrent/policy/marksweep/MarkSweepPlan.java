package org.gcref.concurrent.policy.marksweep;

import java.util.List;
import org.gcref.concurrent.plan.concurrent.ConcurrentContext;
import org.gcref.concurrent.plan.concurrent.ConcurrentPlan;
import org.gcref.spec.Layout;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/**
 * The parts of a mark-sweep heap.
 *
 * @param blackening whether mutators mark their new objects now
 */
public record MarkSweepPlan(
        ConcurrentContext context,
        MarkSweepSettings settings,
        MarkBits marks,
        CellTable cells,
        Sweeper sweeper,
        FreeSpace freeSpace,
        Marking marking,
        Words blackening)
        implements ConcurrentPlan {

    public static MarkSweepPlan create(ConcurrentContext context, MarkSweepSettings settings) {
        Machine machine = context.machine();
        MarkBits marks = new MarkBits(machine, context.memory().size(), settings.black());
        CellTable cells = new CellTable(machine, context.memory(), SizeClasses.of(context.pages()));
        MarkSweepPlan plan = new MarkSweepPlan(
                context,
                settings,
                marks,
                cells,
                new Sweeper(machine, cells, marks),
                new FreeSpace(machine, cells.classes(), settings.partialCycles()),
                new Marking(context, settings, marks, cells),
                machine.words("blackening", 1));
        MarkSweepMonitors.register(plan);
        return plan;
    }

    boolean allocatesBlack() {
        // Acquire: pairs with the release in beginMarking. A mutator that sees it late allocates white, which is safe
        // too.
        return blackening.getAcquire(0) != 0;
    }

    void beginMarking() {
        if (settings.black()) {
            // Release: no mutator marks before the marks have been cleared.
            blackening.setRelease(0, 1);
        }
    }

    /** In the final stop. */
    void endMarking() {
        blackening.set(0, 0);
    }

    @Override
    public Needs needs() {
        return new Needs(settings.registers(), settings.conservative(), settings.partialCycles(), Layout.UNMOVED);
    }

    @Override
    public Usage empty() {
        return freeSpace.reset(BlockCensus.ofEmptyHeap(cells.classes()));
    }

    @Override
    public Room roomFor(long header, Room whole) {
        return freeSpace.roomFor(header, whole.taken());
    }

    @Override
    public Allocator newAllocator() {
        return new CellAllocator(this);
    }

    @Override
    public Tracer newTracer(Scope scope) {
        return new MarkCycle(this, scope);
    }

    @Override
    public List<Region> regions() {
        return MarkSweepRegionView.of(this);
    }

    @Override
    public void close() {
        marking.shutDown();
    }
}
