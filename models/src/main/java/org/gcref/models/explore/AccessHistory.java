package org.gcref.models.explore;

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

    private int[] times = Clocks.NONE;
    private @Nullable Map<Integer, String> sites;

    /** Records an access, and returns one that it races with, if any. */
    @Nullable
    Rival touch(Strand strand, Way way, @Nullable String site) {
        for (int entry = 0; entry < times.length; entry++) {
            if (times[entry] != 0
                    && times[entry] > Clocks.ordered(strand.clock, entry / WAYS)
                    && Way.ALL.get(entry % WAYS).mayRaceWith(way)) {
                return new Rival(
                        entry / WAYS, Way.ALL.get(entry % WAYS), sites == null ? "" : sites.getOrDefault(entry, ""));
            }
        }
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
