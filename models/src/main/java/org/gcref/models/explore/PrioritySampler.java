package org.gcref.models.explore;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * Samples schedules by PCT, after Burckhardt, Kothari, Musuvathi and Nagarakatte. Threads get random priorities, the
 * highest that is enabled runs, and at a few random steps the running thread drops to the lowest. Stale reads fall on random
 * loads among those that have a choice. The first run measures how many steps and loads there are to choose from.
 */
final class PrioritySampler implements Chooser {
    /** How many drops or stale reads a run has at most, if the search sets no bound. */
    private static final int MOST_POINTS = 16;

    private final Search search;
    private final SplittableRandom random;
    private final Map<Integer, Integer> priorities = new HashMap<>();
    private Set<Integer> drops = Set.of();
    private Set<Integer> staleLoads = Set.of();
    private int lowest;
    private int loads;
    private int runs;

    PrioritySampler(Search search) {
        this.search = search;
        random = new SplittableRandom(search.seed());
    }

    @Override
    public Choice choose(Schedule run) {
        int thread = highest(run.enabled());
        if (drops.contains(run.steps())) {
            priorities.put(thread, --lowest);
            thread = highest(run.enabled());
        }
        int ages = run.ages(thread);
        return new Choice(thread, ages > 1 && staleLoads.contains(loads++) ? random.nextInt(1, ages) : 0);
    }

    private int highest(long threads) {
        int best = Long.numberOfTrailingZeros(threads);
        for (long rest = threads; rest != 0; rest &= rest - 1) {
            int thread = Long.numberOfTrailingZeros(rest);
            best = priority(thread) > priority(best) ? thread : best;
        }
        return best;
    }

    private int priority(int thread) {
        return priorities.computeIfAbsent(thread, unknown -> random.nextInt(Integer.MAX_VALUE));
    }

    @Override
    public boolean advance(Schedule ended) {
        drops = points(search.preemptions(), ended.steps());
        staleLoads = points(search.weak() ? search.staleReads() : 0, loads);
        priorities.clear();
        loads = 0;
        return ++runs < search.samples();
    }

    private Set<Integer> points(int count, int among) {
        Set<Integer> points = new HashSet<>();
        for (int point = 0; point < Math.min(count, MOST_POINTS) && among > 0; point++) {
            points.add(random.nextInt(among));
        }
        return points;
    }

    @Override
    public boolean wasBounded() {
        return true;
    }
}
