package org.gcref.models.wrong;

import java.util.List;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Invariant;
import org.gcref.spec.Layout;

/** Mistakes in the collectors that run beside the mutators. */
final class CycleFaults {
    private static final String MARKING = "mostly-parallel";
    private static final String COPYING = "mostly-parallel-copying";

    static final Fault DIRTIES_FIRST = new Fault(
            "dirties before the store",
            Invariant.CLEAN_PAGES_CLOSED,
            14,
            Patch.of(
                    MARKING,
                    "cycles.WriteBarrier",
                    "memory.setRelease(field, value); close(field);",
                    "dirty.dirty(pages.pageOf(field)); memory.setRelease(field, value); window.set(0, 0);"));

    static final Fault CLEARS_LAST = new Fault(
            "clears a dirty bit after the scan",
            Invariant.CLEAN_PAGES_CLOSED,
            14,
            Patch.of(
                    MARKING,
                    "cycles.DirtyBits",
                    "bits.getAndSet(word, 0);",
                    "bits.getVolatile(word);",
                    "rest &= rest - 1;",
                    "long was; do { was = bits.getVolatile(word); }"
                            + " while (!bits.compareAndSet(word, was, was & ~Long.lowestOneBit(rest))); rest &= rest - 1;"));

    static final Fault TORN_CLEAR = new Fault(
            "retrieves and clears with a read and a write",
            Invariant.CLEAN_PAGES_CLOSED,
            14,
            Patch.of(
                    MARKING,
                    "cycles.DirtyBits",
                    "bits.getAndSet(word, 0);",
                    "bits.getVolatile(word); bits.setVolatile(word, 0);"));

    static final Fault NO_FENCE = new Fault(
            "dirties conditionally without its fence",
            Invariant.CLEAN_PAGES_CLOSED,
            14,
            Patch.of(MARKING, "cycles.DirtyBits", "scan the old value. machine.fullFence();", ""));

    static final Fault MISSES_DATA = new Fault(
            "does not see data stores",
            Invariant.COPIES_CURRENT,
            10,
            Patch.of(COPYING, "recopy.CopyingSpace", "Integer.MAX_VALUE, true,", "Integer.MAX_VALUE, false,"));

    private CycleFaults() {}

    static List<Fault> all() {
        return List.of(
                DIRTIES_FIRST,
                CLEARS_LAST,
                TORN_CLEAR,
                NO_FENCE,
                MISSES_DATA,
                new Fault(
                        "forgets the roots in the final stop",
                        Invariant.MARKS_CLOSED,
                        12,
                        Patch.of(
                                MARKING,
                                "marksweep.MarkCycle",
                                "cleanOnce(true);",
                                "context.dirty().clean(marker::scanPage);")),
                new Fault(
                        "clears the marks under unswept blocks",
                        Invariant.SWEPT_BEFORE_MARKING,
                        6,
                        Patch.of(
                                MARKING,
                                "marksweep.Sweeper",
                                "sizeClass <= classes.large(); sizeClass++",
                                "sizeClass < classes.large(); sizeClass++")),
                new Fault(
                        "keeps its marks through a full cycle",
                        Invariant.NOTHING_EXTRA,
                        6,
                        Patch.of(MARKING, "marksweep.Marker", "marks.clear();", "")),
                new Fault(
                        "keeps its marks through a full cycle while there are threads",
                        Invariant.NOTHING_EXTRA,
                        12,
                        Patch.of(
                                MARKING,
                                "marksweep.MarkCycle",
                                "marker.clearMarks();",
                                "if (context.roots().size() < 2) { marker.clearMarks(); }")),
                new Fault(
                        "refuses without a collection that leaves no floating garbage",
                        Invariant.SHARE_HONOURED,
                        12,
                        Patch.of(
                                MARKING,
                                "cycles.CycleHeap",
                                "cycles.runStopped(Scope.FULL);",
                                "cycles.runStopped(Scope.MINOR);")),
                new Fault(
                        "is conservative without saying so",
                        Invariant.NOTHING_EXTRA,
                        8,
                        Sabotage.secretly(MARKING, "conservative", "true")),
                new Fault(
                        "takes a word just before an object for a pointer to it",
                        Invariant.NOTHING_EXTRA,
                        8,
                        Patch.of(
                                MARKING,
                                "marksweep.Marker",
                                "long word = memory.getOpaque(Addresses.of(at));",
                                "long word = memory.getOpaque(Addresses.of(at)) + 1;")),
                new Fault("moves what it promised not to", Invariant.EXACT_LAYOUT, 4, claims("cheney", Layout.UNMOVED)),
                new Fault(
                        "leaves gaps that it promised not to",
                        Invariant.EXACT_LAYOUT,
                        6,
                        claims(MARKING, Layout.CONTIGUOUS)));
    }

    /** A collector that says of every collection that it left a layout. */
    private static Collector claims(String collector, Layout layout) {
        Collector liar =
                Sabotage.observer(collector, "afterCollection", (given, real) -> real.apply(new Object[] {layout}));
        return new Sabotage.Wrong(
                liar,
                real -> Guarantees.of(25, layout).withMinorLayout(layout).withMinimumWords(real.minimumWords()),
                liar::open);
    }
}
