package org.gcref.concurrent.parallel;

import java.util.List;
import org.gcref.concurrent.runtime.World;
import org.gcref.spec.Aging;
import org.gcref.spec.Collector;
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
        return Tuning.options();
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        Tuning tuning = Tuning.of(settings);
        Guarantees guarantees = World.withFeatures(Reserve.guarantees(tuning))
                .withAging(new Aging(tuning.generations(), tuning.steps(), tuning.eager()));
        return tuning.duplicates() && tuning.workers() > 1 ? guarantees.withDuplicates() : guarantees;
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        return new ParallelHeap(Parts.create(machine, words, Tuning.of(settings)), observer);
    }
}
