package org.gcref.models.machine.explore;

import java.util.Optional;

/**
 * What to explore. The limits are counts, so a verdict is the same on every machine.
 *
 * @param weak whether loads may be stale; otherwise memory is sequentially consistent
 * @param preemptions the most switches away from a thread that could have gone on, or {@link #ALL}
 * @param staleReads the most accesses that miss the latest store, or come before it, or {@link #ALL}
 * @param samples if positive, this many schedules are sampled from {@code seed} instead of searching
 * @param maxSchedules where a search gives up
 * @param replay a token whose one schedule is run instead, or ""
 * @param everyState whether a search with a bound on preemptions also tries those that only a monitor could tell apart
 * @param delays if present, the one sample is the schedule that they describe
 */
public record Search(
        boolean weak,
        int preemptions,
        int staleReads,
        int samples,
        long seed,
        long maxSchedules,
        String replay,
        boolean everyState,
        Optional<Delays> delays) {
    public static final int ALL = Integer.MAX_VALUE;
    public static final long DEFAULT_MAX_SCHEDULES = 2_000_000;

    /** A search under the weak memory model. */
    public static Search of(int preemptions, int staleReads) {
        return new Search(true, preemptions, staleReads, 0, 0, DEFAULT_MAX_SCHEDULES, "", false, Optional.empty());
    }

    /** One run under the weak memory model. */
    public static Search of(Delays delays) {
        return new Search(true, 2, 2, 1, delays.seed(), DEFAULT_MAX_SCHEDULES, "", false, Optional.of(delays));
    }

    public Search sequentiallyConsistent() {
        return new Search(false, preemptions, 0, samples, seed, maxSchedules, replay, everyState, delays);
    }

    /** Sampling, in which {@link #preemptions} is the number of points at which a thread's priority drops. */
    public Search sampling(int count, long from) {
        return new Search(
                weak, preemptions, staleReads, count, from, maxSchedules, replay, everyState, Optional.empty());
    }

    public Search limitedTo(long schedules) {
        return new Search(weak, preemptions, staleReads, samples, seed, schedules, replay, everyState, delays);
    }

    public Search replaying(String token) {
        return new Search(weak, preemptions, staleReads, samples, seed, maxSchedules, token, everyState, delays);
    }

    public Search throughEveryState() {
        return new Search(weak, preemptions, staleReads, samples, seed, maxSchedules, replay, true, delays);
    }
}
