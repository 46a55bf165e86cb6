package org.gcref.concurrent.collectors.tailcompact;

import java.util.List;
import org.gcref.concurrent.plan.stoptheworld.StopTheWorldHeap;
import org.gcref.concurrent.policy.copy.Copier;
import org.gcref.concurrent.policy.copy.SemiSpacePlan;
import org.gcref.concurrent.policy.copy.TailCompactingCopier;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** Tail-compaction: Himmelstrup, "Cache optimizations in garbage collection", sections 3.2 and 4.4. */
public final class TailCompactCollector implements Collector {
    private static final Option EVACUATION = Option.choice(
            "evacuation",
            "Whether chains that are compacted already have a copy loop of their own (split) or not (single).",
            "split",
            "single");

    private static final Option EXTEND_AREA = Option.choice(
            "extend-area", "Whether the words that compaction saves are added to allocation-area.", "false", "true");

    @Override
    public String name() {
        return "tail-compact";
    }

    @Override
    public String summary() {
        return "Tail-first copying that drops the pointer to a child that comes straight after its parent.";
    }

    @Override
    public List<Option> options() {
        return StopTheWorldHeap.options(EVACUATION, EXTEND_AREA);
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        return SemiSpacePlan.guarantees(Layout.TAIL_COMPACTED);
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        boolean split = settings.text(EVACUATION).equals("split");
        Copier.Factory copiers = (on, memory, from, to) -> new TailCompactingCopier(on, memory, from, to, split);
        boolean extend = settings.text(EXTEND_AREA).equals("true");
        return new StopTheWorldHeap(machine, words, settings, observer, context -> {
            SemiSpacePlan halves = SemiSpacePlan.create(context, copiers);
            return extend ? new ExtendedAreaPlan(context, halves) : halves;
        });
    }
}
