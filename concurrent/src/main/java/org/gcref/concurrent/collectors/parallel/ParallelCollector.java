package org.gcref.concurrent.collectors.parallel;

import java.util.List;
import org.gcref.concurrent.policy.parallelcopy.CopyReserve;
import org.gcref.concurrent.policy.parallelcopy.ParallelContext;
import org.gcref.concurrent.policy.parallelcopy.ParallelSettings;
import org.gcref.concurrent.runtime.mutator.MutatorWorld;
import org.gcref.spec.Aging;
import org.gcref.spec.Collector;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** The parallel generational collector. */
public final class ParallelCollector implements Collector {
    @Override
    public String name() {
        return "parallel";
    }

    @Override
    public String summary() {
        return "Generational copying by several worker threads, on a heap of blocks.";
    }

    @Override
    public List<Option> options() {
        return ParallelSettings.options();
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        ParallelSettings tuning = ParallelSettings.of(settings);
        Guarantees guarantees = MutatorWorld.withFeatures(CopyReserve.guarantees(tuning))
                .withFeatures(Feature.PIN_AND_UNPIN)
                .withAging(new Aging(tuning.generations(), tuning.steps(), tuning.eager()));
        return tuning.mayDuplicate() ? guarantees.withDuplicates() : guarantees;
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        return new ParallelHeap(ParallelContext.create(machine, words, ParallelSettings.of(settings)), observer);
    }
}
