package org.gcref.models.wrong;

import java.util.List;
import java.util.function.BiPredicate;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Layout;
import org.gcref.spec.Thresholds;
import org.gcref.spec.machine.Words;

/** Mistakes in compaction, in switching modes and in keeping generations. */
final class CompactionFaults {
    private static final long MARK = Long.lowestOneBit(Header.FLAGS);
    private static final long REMEMBERED = Long.highestOneBit(Header.FLAGS);

    private CompactionFaults() {}

    static List<Fault> all() {
        Collector dual = Sabotage.named("dual-mode");
        Collector claimsSliding = Sabotage.observer(
                "reference", "afterCollection", (given, real) -> real.apply(new Object[] {Layout.SLIDING}));
        return List.of(
                new Fault(
                        "leaves a reversed field as it is",
                        Invariant.REVERSAL_RESTORES,
                        10,
                        skipsWrite("compact", (old, word) -> old == Long.MIN_VALUE)),
                new Fault(
                        "leaves an object marked if it does not move",
                        Invariant.NO_THREAD_LEFT,
                        10,
                        skipsWrite(
                                "compact",
                                (old, word) ->
                                        Header.isObject(word) && Header.pointers(word) > 0 && old == word + MARK)),
                new Fault(
                        "calls copying sliding",
                        Invariant.SLIDING_KEEPS_ORDER,
                        10,
                        new Sabotage.Wrong(
                                claimsSliding,
                                copying -> Guarantees.of(100, Layout.SLIDING).singleThreaded(),
                                claimsSliding::open)),
                new Fault(
                        "switches one point late",
                        Invariant.MODE_FOLLOWS_THRESHOLDS,
                        10,
                        new Sabotage.Wrong(
                                dual,
                                real -> real.withThresholds(new Thresholds(
                                        real.thresholds().orElseThrow().copyBelow() - 1,
                                        real.thresholds().orElseThrow().compactAbove() - 1)),
                                dual::open)),
                new Fault(
                        "has no write barrier",
                        Invariant.REMEMBERED_SET_COMPLETE,
                        10,
                        Sabotage.seam("appel", Words.class, "remembered.count", "get", count -> (given, real) -> 0L)),
                new Fault(
                        "drops an entry but keeps its flag",
                        Invariant.REMEMBERED_SET_COMPLETE,
                        10,
                        skipsWrite(
                                "appel",
                                (old, word) -> Header.isObject(old)
                                        && (word & REMEMBERED) == 0
                                        && old == (word | REMEMBERED))),
                new Fault(
                        "does not own up to an abandoned copy",
                        Invariant.EXACT_LAYOUT,
                        10,
                        Sabotage.observer(
                                "appel",
                                "afterCollection",
                                (given, real) -> real.apply(new Object[] {Layout.BREADTH_FIRST}))));
    }

    private static Collector skipsWrite(String collector, BiPredicate<Long, Long> when) {
        return Sabotage.seam(
                collector,
                Words.class,
                "heap",
                "set",
                heap -> (given, real) ->
                        when.test(heap.peek((int) given[0]), (long) given[1]) ? null : real.apply(given));
    }
}
