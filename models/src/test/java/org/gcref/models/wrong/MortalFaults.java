package org.gcref.models.wrong;

import java.util.List;
import org.gcref.spec.Invariant;

/** Mistakes with weak pointers, finalisers, stable pointers and pinned objects. */
final class MortalFaults {
    private MortalFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "goes round the weak pointers once",
                        Invariant.WEAK_KEPT_WHILE_ALIVE,
                        12,
                        Patch.of("cheney", "runtime.Ephemerons", "await(key(weak), weak);", "")),
                new Fault(
                        "lets a value keep its own key",
                        Invariant.WEAK_CLEARED_WHEN_DEAD,
                        6,
                        Patch.of(
                                "compact",
                                "runtime.Ephemerons",
                                "await(key(weak), weak);",
                                "reach(value(weak)); await(key(weak), weak);")),
                new Fault(
                        "lets a finaliser keep a key",
                        Invariant.WEAK_CLEARED_WHEN_DEAD,
                        7,
                        Patch.of("cheney", "runtime.Ephemerons", "waiting.clear();", "")),
                new Fault(
                        "never clears in a concurrent cycle",
                        Invariant.NOTHING_EXTRA,
                        7,
                        Patch.of(
                                "mostly-parallel",
                                "marksweep.MarkCycle",
                                "traceSharedEarly(scope, space.marks()::isMarked,",
                                "traceSharedEarly(scope, space.settings().conservative() || !context.settings().concurrent() ? space.marks()::isMarked : AddressTest.ALWAYS,")),
                new Fault(
                        "keeps a finaliser that it has queued",
                        Invariant.FINALISED_ONCE,
                        6,
                        Patch.of(
                                "cheney",
                                "runtime.Mortals",
                                "List<Entry> living = registered.stream().filter(entry -> fixpoint.isReached(entry.pointer())).toList();",
                                "List<Entry> living = registered;",
                                "survivors.size() + registered.size()",
                                "survivors.size() + 2 * registered.size()")),
                new Fault(
                        "queues what only a weak pointer's value keeps",
                        Invariant.FINALISED_ONCE,
                        9,
                        Patch.of(
                                "cheney",
                                "runtime.Mortals",
                                "filter(entry -> fixpoint.isReached(entry.pointer())).toList(); List<Entry> dying = registered.stream().filter(entry -> !fixpoint.isReached(entry.pointer()))",
                                "filter(entry -> traced.test(entry.pointer())).toList(); List<Entry> dying = registered.stream().filter(entry -> !traced.test(entry.pointer()))")),
                new Fault(
                        "gives out a freed handle again",
                        Invariant.STABLE_POINTERS_HOLD,
                        7,
                        Patch.of(
                                "cheney",
                                "runtime.StablePointers",
                                "current.generations().get(index) + 1",
                                "current.generations().get(index)")),
                new Fault(
                        "replaces the table before it has been filled",
                        Invariant.NO_DATA_RACE,
                        14,
                        Patch.of(
                                "cheney",
                                "runtime.StablePointers",
                                "2 * full.pointers().length());",
                                "2 * full.pointers().length()); table.set(larger);")),
                new Fault(
                        "slides a pinned object",
                        Invariant.PINNED_NEVER_MOVES,
                        30,
                        Patch.of(
                                "parallel",
                                "parallel.Defragmenter",
                                "taken = blocks.isPinned(block) ? block : taken;",
                                "")));
    }
}
