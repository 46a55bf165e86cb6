package org.gcref.concurrent.collectors.cheney;

import java.util.List;
import org.gcref.concurrent.plan.stoptheworld.StopTheWorldHeap;
import org.gcref.concurrent.policy.copy.BreadthFirstCopier;
import org.gcref.concurrent.policy.copy.SemiSpacePlan;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** Cheney's algorithm, as in Himmelstrup, "Cache optimizations in garbage collection", section 3.2. */
public final class CheneyCollector implements Collector {
    @Override
    public String name() {
        return "cheney";
    }

    @Override
    public String summary() {
        return "Two-space copying, breadth-first.";
    }

    @Override
    public List<Option> options() {
        return StopTheWorldHeap.options();
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        return SemiSpacePlan.guarantees(Layout.BREADTH_FIRST);
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        return new StopTheWorldHeap(
                machine, words, settings, observer, SemiSpacePlan.copiedBy(BreadthFirstCopier::new));
    }
}
