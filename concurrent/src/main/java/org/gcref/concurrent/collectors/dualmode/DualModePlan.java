package org.gcref.concurrent.collectors.dualmode;

import java.util.List;
import org.gcref.concurrent.plan.stoptheworld.StopTheWorldContext;
import org.gcref.concurrent.plan.stoptheworld.StopTheWorldPlan;
import org.gcref.concurrent.policy.compact.CompactingPlan;
import org.gcref.concurrent.policy.copy.BreadthFirstCopier;
import org.gcref.concurrent.policy.copy.SemiSpacePlan;
import org.gcref.concurrent.runtime.roots.RootSet;
import org.gcref.spec.Addresses;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.Settings;
import org.gcref.spec.Thresholds;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** Hands the heap back and forth between the copying plan and the compacting one (MODE-FOLLOWS-THRESHOLDS). */
final class DualModePlan implements StopTheWorldPlan {
    private static final long COPYING = 0;
    private static final long COMPACTING = 1;

    private final StopTheWorldContext context;
    private final Thresholds thresholds;
    private final SemiSpacePlan halves;
    private final CompactingPlan whole;
    private final Words mode;

    DualModePlan(StopTheWorldContext context, Settings settings, Thresholds thresholds) {
        this.context = context;
        this.thresholds = thresholds;
        halves = SemiSpacePlan.create(context, BreadthFirstCopier::new);
        whole = new CompactingPlan(context, settings);
        mode = context.machine().words("mode", 1);
    }

    @Override
    public void collect(Scope scope, int request, RootSet roots) {
        if (mode.get(0) == COPYING) {
            copy(request, roots);
            // The survivors may be in the upper half, with too little room above them for a large request.
            if (request <= context.area().room() || !fits(halves.start(), request)) {
                return;
            }
            context.machine().announce("dual.jump");
        }
        compact(request, roots);
    }

    private void copy(int request, RootSet roots) {
        halves.collect(Scope.FULL, request, roots);
        @Address int start = halves.start();
        if (residency(start, request)
                > (long) thresholds.compactAbove() * context.memory().size()) {
            context.machine().announce(start == Addresses.BASE ? "dual.compact-from-lower" : "dual.compact-from-upper");
            mode.set(0, COMPACTING);
            whole.adopt(start, context.area().top());
        }
    }

    private void compact(int request, RootSet roots) {
        whole.collect(Scope.FULL, request, roots);
        if (residency(Addresses.BASE, request)
                < (long) thresholds.copyBelow() * context.memory().size()) {
            context.machine().announce("dual.copy-again");
            mode.set(0, COPYING);
            halves.adopt(context.area().top());
        }
    }

    /**
     * A hundred times the words that are about to be live. The waiting request counts, since one allocation can go from
     * below the threshold to more than a half holds.
     */
    private long residency(@Address int start, int request) {
        return 100 * ((long) context.area().top() - start + (fits(start, request) ? request : 0));
    }

    private boolean fits(@Address int start, int request) {
        return request <= context.memory().size() - (context.area().top() - start);
    }

    @Override
    public List<Region> regions() {
        return mode.peek(0) == COPYING ? halves.regions() : whole.regions();
    }
}
