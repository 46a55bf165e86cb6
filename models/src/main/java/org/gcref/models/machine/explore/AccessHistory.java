package org.gcref.models.machine.explore;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;

/** When each thread last touched one word in each way, for finding data races by happens-before. */
final class AccessHistory {
    /** The ways of touching a word. */
    enum Way {
        PLAIN_WRITE("a plain write", 0),
        PLAIN_READ("a plain read", 1),
        ATOMIC_WRITE("a synchronising write", 2),
        ATOMIC_READ("a synchronising read", 3);

        private static final List<Way> ALL = List.of(values());

        private final String words;
        private final int slot;

        Way(String words, int slot) {
            this.words = words;
            this.slot = slot;
        }

        /** Two accesses may race if one writes and one is plain. */
        boolean mayRaceWith(Way other) {
            return (writes() || other.writes()) && (isPlain() || other.isPlain());
        }

        boolean writes() {
            return this == PLAIN_WRITE || this == ATOMIC_WRITE;
        }

        boolean isPlain() {
            return this == PLAIN_WRITE || this == PLAIN_READ;
        }

        @Override
        public String toString() {
            return words;
        }
    }

    /**
     * One access.
     *
     * @param what such as "an acquiring load"
     * @param site known only in a traced run, and otherwise ""
     * @param row how many rows the trace had before it; known only with the site
     */
    record Touch(int thread, int time, Way way, String what, String site, int row) {
        boolean isBefore(ExploredThread other) {
            return time <= Clocks.ordered(other.clock, thread);
        }
    }

    private static final int WAYS = 4;

    /** For each way, one bit for each that it may race with. */
    private static final int[] RIVALS = Way.ALL.stream()
            .mapToInt(way -> Way.ALL.stream()
                    .filter(way::mayRaceWith)
                    .mapToInt(other -> 1 << other.slot)
                    .sum())
            .toArray();

    private int[] times = Clocks.NONE;

    /** One bit for each way in which the word has been touched. */
    private int seen;

    /** In a traced run, the accesses at those times. */
    private @Nullable Map<Integer, Touch> touches;

    /** An earlier access that one by this thread would race with, if there is any. */
    @Nullable
    Touch rival(ExploredThread toucher, Way way) {
        int rivals = seen & RIVALS[way.slot];
        for (int thread = 0; rivals != 0 && thread * WAYS < times.length; thread++) {
            int ordered = Clocks.ordered(toucher.clock, thread);
            for (int rest = rivals; rest != 0; rest &= rest - 1) {
                int slot = Integer.numberOfTrailingZeros(rest);
                int earlier = thread * WAYS + slot;
                if (times[earlier] > ordered) {
                    Touch known = touches == null ? null : touches.get(earlier);
                    return known != null
                            ? known
                            : new Touch(thread, times[earlier], Way.ALL.get(slot), Way.ALL.get(slot).words, "", 0);
                }
            }
        }
        return null;
    }

    void add(int thread, int time, Way way) {
        seen |= 1 << way.slot;
        int entry = thread * WAYS + way.slot;
        if (entry >= times.length) {
            times = Arrays.copyOf(times, (thread + 1) * WAYS);
        }
        times[entry] = time;
    }

    void add(Touch touch) {
        add(touch.thread(), touch.time(), touch.way());
        if (!touch.site().isEmpty()) {
            Map<Integer, Touch> known = touches == null ? new HashMap<>() : touches;
            known.put(touch.thread() * WAYS + touch.way().slot, touch);
            touches = known;
        }
    }
}
