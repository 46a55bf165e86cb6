package org.gcref.concurrent.policy.compact;

import java.util.List;
import org.gcref.concurrent.plan.stoptheworld.StopTheWorldContext;
import org.gcref.concurrent.plan.stoptheworld.StopTheWorldPlan;
import org.gcref.concurrent.runtime.roots.RootSet;
import org.gcref.spec.Addresses;
import org.gcref.spec.Layout;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** The whole heap as one space: allocation runs to its end, and a collection compacts it. */
public final class CompactingPlan implements StopTheWorldPlan {
    private final StopTheWorldContext context;
    private final Compactor compactor;

    /** Where the objects begin. It is above the bottom only when they were adopted from another plan. */
    private final Words start;

    /** A plan that owns nothing until it {@linkplain #adopt adopts} the heap. */
    public CompactingPlan(StopTheWorldContext context, Settings settings) {
        this.context = context;
        compactor = Compactor.create(context.machine(), context.memory(), settings);
        start = context.machine().words("first object", 1);
    }

    /** Takes over a heap whose objects lie from {@code first} up to {@code top}. */
    public void adopt(@Address int first, @Address int top) {
        start.set(0, first);
        context.area().open(top, context.memory().end());
    }

    @Override
    public void collect(Scope scope, int request, RootSet roots) {
        context.observer().beforeCollection(Scope.FULL);
        adopt(
                Addresses.BASE,
                compactor.compact(roots, start.getPointer(0), context.area().top()));
        context.observer().afterCollection(Layout.SLIDING);
    }

    @Override
    public List<Region> regions() {
        @Address int first = start.peekPointer(0);
        @Address int top = context.area().peekTop();
        return List.of(
                new Region(Addresses.BASE, first, Region.Use.RESERVE),
                new Region(first, top, Region.Use.OBJECTS),
                new Region(top, context.memory().end(), Region.Use.FREE));
    }
}
