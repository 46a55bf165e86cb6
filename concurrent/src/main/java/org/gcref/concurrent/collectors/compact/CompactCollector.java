package org.gcref.concurrent.collectors.compact;

import java.util.List;
import org.gcref.concurrent.plan.stoptheworld.StopTheWorldHeap;
import org.gcref.concurrent.policy.compact.CompactingPlan;
import org.gcref.concurrent.policy.compact.Compactor;
import org.gcref.concurrent.runtime.mutator.MutatorWorld;
import org.gcref.spec.Addresses;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** Jonkers' compaction, as in Sansom, "Dual-Mode Garbage Collection", sections 3 and 7. */
public final class CompactCollector implements Collector {
    @Override
    public String name() {
        return "compact";
    }

    @Override
    public String summary() {
        return "Marks, then slides the live objects to the bottom of the heap, in place.";
    }

    @Override
    public List<Option> options() {
        return StopTheWorldHeap.options(Compactor.MARK_STACK);
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        return MutatorWorld.withFeatures(Guarantees.of(100, Layout.SLIDING));
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        return new StopTheWorldHeap(machine, words, settings, observer, context -> {
            CompactingPlan plan = new CompactingPlan(context, settings);
            plan.adopt(Addresses.BASE, Addresses.BASE);
            return plan;
        });
    }
}
