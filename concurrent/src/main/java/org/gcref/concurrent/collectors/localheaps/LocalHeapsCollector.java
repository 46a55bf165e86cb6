package org.gcref.concurrent.collectors.localheaps;

import java.util.List;
import org.gcref.concurrent.policy.local.LocalHeapsContext;
import org.gcref.concurrent.policy.local.LocalHeapsSettings;
import org.gcref.concurrent.policy.parallelcopy.ParallelGlobalHeap;
import org.gcref.concurrent.runtime.mutator.MutatorWorld;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** A heap for each mutator, collected without stopping the others, and a global heap for what they share. */
public final class LocalHeapsCollector implements Collector {
    @Override
    public String name() {
        return "local-heaps";
    }

    @Override
    public String summary() {
        return "A local heap for each mutator, which it collects alone, over a global heap that is copied in parallel.";
    }

    @Override
    public List<Option> options() {
        return LocalHeapsSettings.options();
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        return MutatorWorld.withFeatures(ParallelGlobalHeap.guarantees(settings).withLocalHeaps());
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        return new LocalHeapsHeap(LocalHeapsContext.create(machine, words, settings, observer));
    }
}
