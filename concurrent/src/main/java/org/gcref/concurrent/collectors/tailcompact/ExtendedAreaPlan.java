package org.gcref.concurrent.collectors.tailcompact;

import java.util.List;
import org.gcref.concurrent.alloc.AllocationArea;
import org.gcref.concurrent.plan.stoptheworld.StopTheWorldContext;
import org.gcref.concurrent.plan.stoptheworld.StopTheWorldPlan;
import org.gcref.concurrent.policy.copy.SemiSpacePlan;
import org.gcref.concurrent.runtime.roots.RootSet;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;

/**
 * Section 4.4: the next collection comes later by as many words as this one has saved. So the survivors and the
 * allocation area together take what they would without compaction.
 */
record ExtendedAreaPlan(StopTheWorldContext context, SemiSpacePlan halves) implements StopTheWorldPlan {
    @Override
    public void collect(Scope scope, int request, RootSet roots) {
        halves.collect(scope, request, roots);
        AllocationArea area = context.area();
        // What the half holds back is a word for each elided tail: see Note [Room for elided tails].
        area.postponeCollection(context.memory().size() / 2 - (area.top() - halves.start()) - area.room());
    }

    @Override
    public List<Region> regions() {
        return halves.regions();
    }
}
