package org.gcref.models.machine.explore;

import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * Samples schedules by PCT, after Burckhardt, Kothari, Musuvathi and Nagarakatte. Threads get random priorities, the
 * highest that is enabled runs, and at a few random steps the running thread drops to the lowest. Stale reads fall on
 * random accesses among those that have a choice, a third of them on stores and updates. The first run measures how
 * many steps and loads there are to choose from.
 */
final class PrioritySampler implements Chooser.Series {
    /** How many drops or stale reads a run has at most, if the search sets no bound. */
    private static final int MOST_POINTS = 16;

    private final Search search;
    private final SplittableRandom random;
    private final int[] priorities = new int[Schedule.MAX_THREADS];

    /** The threads that have a priority. */
    private long ranked;

    private BitSet drops = new BitSet();
    private BitSet staleLoads = new BitSet();
    private BitSet earlyWrites = new BitSet();
    private int writes;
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
        if (drops.get(run.steps())) {
            priorities[thread] = --lowest;
            thread = highest(run.enabled());
        }
        // Loads have points of their own, or the many updates would leave them few.
        boolean isLoad = run.pending(thread).type() == Access.Type.LOAD;
        boolean stale = MemoryModel.mayMatter(run.pending(thread))
                && run.ages(thread) > 1
                && (isLoad ? staleLoads.get(loads++) : earlyWrites.get(writes++));
        int[] ages = stale ? run.recentChoices(thread) : Schedule.FRESH;
        return new Choice(thread, ages.length == 1 ? 0 : ages[random.nextInt(1, ages.length)]);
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
        if ((ranked >> thread & 1) == 0) {
            ranked |= 1L << thread;
            priorities[thread] = random.nextInt(Integer.MAX_VALUE);
        }
        return priorities[thread];
    }

    @Override
    public boolean advance(Schedule ended) {
        drops = points(search.preemptions(), ended.steps());
        int stale = search.weak() ? Math.min(search.staleReads(), MOST_POINTS) : 0;
        int early = stale == 0 ? 0 : (stale + runs % 3) / 3;
        staleLoads = points(stale - early, loads);
        earlyWrites = points(early, writes);
        writes = 0;
        ranked = 0;
        loads = 0;
        return ++runs < search.samples();
    }

    private BitSet points(int count, int among) {
        BitSet points = new BitSet();
        for (int point = 0; point < Math.min(count, MOST_POINTS) && among > 0; point++) {
            points.set(random.nextInt(among));
        }
        return points;
    }

    @Override
    public boolean wasBounded() {
        return true;
    }
}
