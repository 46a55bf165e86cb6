package org.gcref.concurrent.collectors.mostlyparallelcopying;

import java.util.List;
import org.gcref.concurrent.plan.concurrent.ConcurrentHeap;
import org.gcref.concurrent.plan.concurrent.ConcurrentSettings;
import org.gcref.concurrent.policy.replicating.ReplicatingPlan;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** Copying beside the mutators, which see only the originals until the final stop. */
public final class MostlyParallelCopyingCollector implements Collector {
    /** A third of any heap of at least {@link #FEWEST_WORDS}, rounded down. */
    private static final int SHARE_PERCENT = 32;

    private static final int FEWEST_WORDS = 50;

    @Override
    public String name() {
        return "mostly-parallel-copying";
    }

    @Override
    public String summary() {
        return "Copying that runs beside the mutators, and stops them only to copy dirty pages again.";
    }

    @Override
    public List<Option> options() {
        return ConcurrentSettings.options();
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        return ConcurrentSettings.of(settings)
                .added(Guarantees.of(SHARE_PERCENT, Layout.CONTIGUOUS).withMinimumWords(FEWEST_WORDS));
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        return new ConcurrentHeap(machine, words, settings, observer, ReplicatingPlan::create);
    }
}
