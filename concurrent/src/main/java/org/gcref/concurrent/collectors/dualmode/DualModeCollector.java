package org.gcref.concurrent.collectors.dualmode;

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
import org.gcref.spec.SettingsException;
import org.gcref.spec.Thresholds;
import org.gcref.spec.machine.Machine;

/** Sansom, "Dual-Mode Garbage Collection", section 5. */
public final class DualModeCollector implements Collector {
    // The defaults lie on either side of the measured crossover r*; see docs/compaction.md.
    private static final Option COMPACT_ABOVE = Option.number(
            "compact-above", "The residency, in percent, above which copying gives way to compaction.", 0, 50, 24, 50);

    private static final Option COPY_BELOW = Option.number(
            "copy-below", "The residency, in percent, below which compaction gives way to copying.", 0, 50, 20, 5, 50);

    @Override
    public String name() {
        return "dual-mode";
    }

    @Override
    public String summary() {
        return "Copies between two halves while residency is low, and compacts the whole heap while it is high.";
    }

    @Override
    public List<Option> options() {
        return StopTheWorldHeap.options(COMPACT_ABOVE, COPY_BELOW, Compactor.MARK_STACK);
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        return MutatorWorld.withFeatures(Guarantees.of(100, Layout.BREADTH_FIRST, Layout.SLIDING))
                .withMinimumWords(2)
                .withThresholds(thresholds(settings));
    }

    private static Thresholds thresholds(Settings settings) {
        int lower = settings.number(COPY_BELOW);
        int upper = settings.number(COMPACT_ABOVE);
        // A default gives way to the threshold that was set.
        if (!settings.explicit().containsKey(COMPACT_ABOVE.key())) {
            upper = Math.max(lower, upper);
        } else if (!settings.explicit().containsKey(COPY_BELOW.key())) {
            lower = Math.min(lower, upper);
        } else if (lower > upper) {
            throw new SettingsException("copy-below (" + lower + ") must not exceed compact-above (" + upper + ")");
        }
        return new Thresholds(lower, upper);
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        return new StopTheWorldHeap(
                machine,
                words,
                settings,
                observer,
                context -> new DualModePlan(context, settings, thresholds(settings)));
    }
}
