package org.gcref.models.machine.explore;

import java.util.List;

/**
 * One schedule, given by call sites instead of by steps, so that it means much the same for a program or a collector
 * that has changed a little. The thread of the highest priority runs, except as this says.
 *
 * @param seed picks the priorities, and whatever else is left to chance
 * @param switchOneIn how seldom the running thread drops to the lowest priority; 0 for never
 * @param staleOneIn how seldom an access that may miss a store does; 0 for never
 * @param shuffled arrays, or single words, at whose accesses, and just after them, each thread waits for the others to come to one too.
 *     One then goes on at random, as in the partial order sampling of Yuan, Yang and Gu.
 */
public record Delays(long seed, int switchOneIn, int staleOneIn, List<String> shuffled, List<Delay> delays) {
    /** For {@link Delay#conflicts}: the access does not wait, but misses a store. */
    public static final int STALE = -1;

    /**
     * Holds a thread back just before a step, as Sen's RaceFuzzer does.
     *
     * @param visit how many steps have been made from that site before
     * @param conflicts how many accesses by others must conflict with this step, or with the thread's last, before it
     *     goes on; 0 to wait until no other thread can run; or {@link #STALE}
     */
    public record Delay(int site, int visit, int conflicts) {}

    /** What one word of an array is called among the shuffled. */
    public static String word(String array, int index) {
        return array + "[" + index + "]";
    }

    public Delays with(List<Delay> others) {
        return new Delays(seed, switchOneIn, staleOneIn, shuffled, List.copyOf(others));
    }
}
