package org.gcref.stress.selection;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.gate.PlannedTrial;

/** Divides a time equally among the judges, so that none crowds out another. */
final class TimeShares {
    private TimeShares() {}

    /**
     * Each judge's first group, and those of the rest that fit in a share of what the rest cost. A judge takes its
     * samples in their order and its other groups cheapest first, and leaves what it does not need to the others.
     */
    static Set<PlannedTrial.Group> fill(Map<PlannedTrial.Group, Long> costs, int percent) {
        ToLongFunction<PlannedTrial.Group> cost = group -> costs.getOrDefault(group, 0L);
        Map<Judge, Deque<PlannedTrial.Group>> byJudge = new EnumMap<>(Judge.class);
        List<PlannedTrial.Group> inOrder = new ArrayList<>(costs.keySet());
        inOrder.sort(Comparator.comparingInt(PlannedTrial.Group::part).thenComparingLong(cost));
        inOrder.forEach(group -> byJudge.computeIfAbsent(group.judge(), absent -> new ArrayDeque<>())
                .add(group));
        List<Deque<PlannedTrial.Group>> judges = new ArrayList<>(byJudge.values());
        Set<PlannedTrial.Group> kept = new HashSet<>();
        judges.forEach(groups -> kept.add(groups.remove()));
        ToLongFunction<Deque<PlannedTrial.Group>> total =
                groups -> groups.stream().mapToLong(cost).sum();
        judges.sort(Comparator.comparingLong(total));
        long left = judges.stream().mapToLong(total).sum() * percent / 100;
        for (int index = 0; index < judges.size(); index++) {
            Deque<PlannedTrial.Group> groups = judges.get(index);
            long floor = left - left / (judges.size() - index);
            while (!groups.isEmpty() && left - cost.applyAsLong(groups.element()) >= floor) {
                left -= cost.applyAsLong(groups.element());
                kept.add(groups.remove());
            }
        }
        return kept;
    }
}
