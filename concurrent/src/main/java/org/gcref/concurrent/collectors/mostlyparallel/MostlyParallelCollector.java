package org.gcref.concurrent.collectors.mostlyparallel;

import java.util.List;
import org.gcref.concurrent.memory.Pages;
import org.gcref.concurrent.plan.concurrent.ConcurrentHeap;
import org.gcref.concurrent.plan.concurrent.ConcurrentSettings;
import org.gcref.concurrent.policy.marksweep.MarkSweepPlan;
import org.gcref.concurrent.policy.marksweep.MarkSweepSettings;
import org.gcref.concurrent.policy.marksweep.SizeClasses;
import org.gcref.spec.Capacity;
import org.gcref.spec.Collector;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** Generational mark-sweep beside the mutators. */
public final class MostlyParallelCollector implements Collector {
    /** With this many blocks, the words after the last are under a tenth of the heap. */
    private static final int FEWEST_BLOCKS = 16;

    private static final int SHARE_PERCENT = 90;

    @Override
    public String name() {
        return "mostly-parallel";
    }

    @Override
    public String summary() {
        return "Generational mark-sweep that runs beside the mutators, and stops them only to clean dirty pages.";
    }

    @Override
    public List<Option> options() {
        return MarkSweepSettings.options();
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        ConcurrentSettings cycles = ConcurrentSettings.of(settings);
        int pageWords = cycles.pageWords();
        Guarantees guarantees = cycles.added(Guarantees.of(SHARE_PERCENT, Layout.UNMOVED))
                .withMinorLayout(Layout.UNMOVED)
                .withFeatures(Feature.PINNING, Feature.PIN_AND_UNPIN, Feature.AMBIGUOUS_ROOTS)
                .withMinimumWords(FEWEST_BLOCKS * Math.max(Pages.SMALLEST, pageWords))
                .countedInBlocks(heapWords -> Pages.of(pageWords, heapWords).words())
                .withCapacity(new Capacity() {
                    @Override
                    public long words(int heapWords) {
                        return SizeClasses.of(Pages.of(pageWords, heapWords)).likelyWords();
                    }

                    @Override
                    public long charge(long objectWords, int heapWords) {
                        return SizeClasses.of(Pages.of(pageWords, heapWords)).likelyCharge(objectWords);
                    }
                });
        return MarkSweepSettings.of(settings).conservative() ? guarantees.withConservativeMarking() : guarantees;
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        return new ConcurrentHeap(
                machine,
                words,
                settings,
                observer,
                context -> MarkSweepPlan.create(context, MarkSweepSettings.of(settings)));
    }
}
