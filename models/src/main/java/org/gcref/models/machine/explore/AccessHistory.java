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

        private boolean writes() {
            return this == PLAIN_WRITE || this == ATOMIC_WRITE;
        }

        private boolean isPlain() {
            return this == PLAIN_WRITE || this == PLAIN_READ;
        }

        @Override
        public String toString() {
            return words;
        }
    }

    /** An earlier access that is not ordered before the present one. Its site is known only in a traced run. */
    record Rival(int thread, Way way, String site) {}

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

    private @Nullable Map<Integer, String> sites;

    /** Records an access, and returns one that it races with, if any. */
    @Nullable
    Rival touch(ExploredThread strand, Way way, @Nullable String site) {
        int rivals = seen & RIVALS[way.slot];
        for (int thread = 0; rivals != 0 && thread * WAYS < times.length; thread++) {
            for (int rest = rivals; rest != 0; rest &= rest - 1) {
                int slot = Integer.numberOfTrailingZeros(rest);
                int earlier = thread * WAYS + slot;
                if (times[earlier] > Clocks.ordered(strand.clock, thread)) {
                    return new Rival(thread, Way.ALL.get(slot), sites == null ? "" : sites.getOrDefault(earlier, ""));
                }
            }
        }
        seen |= 1 << way.slot;
        int entry = strand.id * WAYS + way.slot;
        if (entry >= times.length) {
            times = Arrays.copyOf(times, (strand.id + 1) * WAYS);
        }
        times[entry] = strand.time();
        if (site != null) {
            Map<Integer, String> known = sites == null ? new HashMap<>() : sites;
            known.put(entry, site);
            sites = known;
        }
        return null;
    }
}
