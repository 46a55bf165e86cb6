package org.gcref.concurrent.collectors.appel;

import java.util.List;
import org.gcref.concurrent.plan.stoptheworld.StopTheWorldHeap;
import org.gcref.concurrent.policy.compact.Compactor;
import org.gcref.concurrent.runtime.mutator.MutatorWorld;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** Appel's generations with the extensions of Sansom, "Dual-Mode Garbage Collection", section 6. */
public final class AppelCollector implements Collector {
    private static final Option MAJOR = Option.choice(
            "major",
            "Whether a major collection tries to copy and compacts if room runs out (optimistic), or always compacts.",
            "optimistic",
            "compact");

    @Override
    public String name() {
        return "appel";
    }

    @Override
    public String summary() {
        return "Two generations: copies the nursery onto the old one, which it copies or compacts when it grows.";
    }

    @Override
    public List<Option> options() {
        return StopTheWorldHeap.options(MAJOR, BoundedRememberedSet.ENTRIES, Compactor.MARK_STACK);
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        Guarantees major = isOptimistic(settings)
                ? Guarantees.of(100, Layout.BREADTH_FIRST, Layout.ABANDONED_COPY)
                : Guarantees.of(100, Layout.SLIDING);
        return MutatorWorld.withFeatures(major.withMinorLayout(Layout.BREADTH_FIRST));
    }

    private static boolean isOptimistic(Settings settings) {
        return settings.text(MAJOR).equals("optimistic");
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        return new StopTheWorldHeap(
                machine,
                words,
                settings,
                observer,
                context -> AppelPlan.create(context, settings, isOptimistic(settings)));
    }
}
