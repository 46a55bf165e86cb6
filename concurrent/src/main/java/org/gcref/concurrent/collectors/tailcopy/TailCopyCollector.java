package org.gcref.concurrent.collectors.tailcopy;

import java.util.List;
import org.gcref.concurrent.plan.stoptheworld.StopTheWorldHeap;
import org.gcref.concurrent.policy.copy.SemiSpacePlan;
import org.gcref.concurrent.policy.copy.TailFirstCopier;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** Tail-copying: Himmelstrup, "Cache optimizations in garbage collection", section 3.2. */
public final class TailCopyCollector implements Collector {
    @Override
    public String name() {
        return "tail-copy";
    }

    @Override
    public String summary() {
        return "Two-space copying that places each object's last child straight after it.";
    }

    @Override
    public List<Option> options() {
        return StopTheWorldHeap.options();
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        return SemiSpacePlan.guarantees(Layout.TAIL_FIRST);
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        return new StopTheWorldHeap(machine, words, settings, observer, SemiSpacePlan.copiedBy(TailFirstCopier::new));
    }
}
