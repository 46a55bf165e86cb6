package org.gcref.models.harness.fuzz;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.LongStream;
import org.gcref.models.machine.Feedback;
import org.gcref.models.machine.LongSet;

/** Chooses few and cheap entries that show what all do: a greedy set cover. */
final class Minimiser {
    /** That an outcome came at all, or that two sites met, is worth this many hit counts. */
    private static final int OUTCOME_WEIGHT = 8;

    /** What one more file and each of its lines cost, in work. Another schedule for a program that is kept anyway needs none. */
    private static final long FILE_COST = 2_000_000;

    private static final long LINE_COST = 200_000;

    private final LongSet covered = new LongSet();
    private final Set<List<Object>> programs = new HashSet<>();

    private Minimiser() {}

    private record Bid(Entry entry, int order, double value) {}

    /** The entries in order of worth, until every feature is covered, in at most so many programs and so much work. */
    static List<Input> cover(List<Entry> entries, int mostPrograms, long mostWork) {
        return new Minimiser().choose(entries, mostPrograms, mostWork);
    }

    private List<Input> choose(List<Entry> entries, int mostPrograms, long mostWork) {
        Map<List<Object>, List<Integer>> byProgram = new HashMap<>();
        PriorityQueue<Bid> bids = new PriorityQueue<>(
                Comparator.comparingDouble(Bid::value).reversed().thenComparingInt(Bid::order));
        for (int order = 0; order < entries.size(); order++) {
            byProgram
                    .computeIfAbsent(programOf(entries.get(order)), absent -> new ArrayList<>())
                    .add(order);
            bids.add(bid(entries.get(order), order));
        }
        List<Input> chosen = new ArrayList<>();
        for (long left = mostWork; !bids.isEmpty(); ) {
            // A bid only falls as features are covered, so one that is still the best when made again is the best.
            Bid stale = bids.remove();
            Bid best = bid(stale.entry(), stale.order());
            List<Object> program = programOf(best.entry());
            if (best.value() == 0
                    || best.entry().work > left
                    || (programs.size() == mostPrograms && !programs.contains(program))) {
                continue;
            }
            if (best.value() < stale.value()) {
                bids.add(best);
                continue;
            }
            left -= best.entry().work;
            chosen.add(best.entry().input);
            LongStream.of(best.entry().features).forEach(covered::add);
            if (programs.add(program)) {
                byProgram.getOrDefault(program, List.of()).forEach(order -> bids.add(bid(entries.get(order), order)));
            }
        }
        return chosen;
    }

    private static List<Object> programOf(Entry entry) {
        return List.of(entry.input.heapWords(), entry.input.body());
    }

    private Bid bid(Entry entry, int order) {
        long gain = 0;
        for (long feature : entry.features) {
            gain += covered.indexOf(feature) >= 0 ? 0 : Feedback.isCount(feature) ? 1 : OUTCOME_WEIGHT;
        }
        return new Bid(
                entry,
                order,
                (double) gain
                        / (programs.contains(programOf(entry))
                                ? entry.work
                                : FILE_COST
                                        + entry.work
                                        + LINE_COST * entry.input.body().size()));
    }
}
