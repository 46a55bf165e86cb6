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
 * @param blackening whether mutators mark their new objects now; what had been allocated when they began to; and the
 *     words that they have marked since the last full cycle began
 */
public record MarkSweepPlan(
        ConcurrentContext context,
        MarkSweepSettings settings,
        MarkBits marks,
        CellTable cells,
        Sweeper sweeper,
        ConcurrentMarker marker,
        Words blackening)
        implements ConcurrentPlan {
    private static final int ON = 0;
    private static final int SINCE = 1;
    private static final int WORDS = 2;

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
                new ConcurrentMarker(context, settings, marks, cells),
                machine.words("blackening", 3));
        MarkSweepMonitors.register(plan);
        return plan;
    }

    boolean allocatesBlack() {
        // Acquire: pairs with the release in beginMarking. A mutator that sees it late allocates white, which is safe
        // too.
        return settings.black() && blackening.getAcquire(ON) != 0;
    }

    void beginMarking() {
        if (settings.black()) {
            blackening.set(SINCE, context.pacer().allocated());
            // Release: no mutator marks before the marks have been cleared.
            blackening.setRelease(ON, 1);
        }
    }

    /** In the final stop. Returns about how many marked words the marker has not counted. */
    long endMarking(Scope scope) {
        if (settings.black()) {
            long earlier = scope == Scope.FULL ? 0 : blackening.get(WORDS);
            blackening.set(WORDS, earlier + context.pacer().allocated() - blackening.get(SINCE));
            blackening.set(ON, 0);
        }
        return blackening.get(WORDS);
    }

    @Override
    public Needs needs() {
        return new Needs(settings.registers(), settings.conservative(), true, Layout.UNMOVED);
    }

    @Override
    public Usage empty() {
        return MarkCycle.usage(context.pages(), 0, 0);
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
}
