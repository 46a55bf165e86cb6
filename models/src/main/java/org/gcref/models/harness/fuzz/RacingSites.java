package org.gcref.models.harness.fuzz;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.gcref.models.machine.Feedback;

/**
 * The call sites that have been seen to race, each with runs in which it did. A delay is aimed at a site and not at a
 * step, so a line that runs once in a thousand steps gets as many as one that runs all the time.
 */
final class RacingSites {
    private static final int TARGETS_AT_A_SITE = 48;
    private static final int RACING_DISCOUNT = 8;

    private final Map<Long, Site> bySite = new HashMap<>();
    private final List<Site> all = new ArrayList<>();
    private final List<Site> focused = new ArrayList<>();

    /** A step of an entry's run. */
    record Target(Entry entry, Feedback.Pause pause) {}

    private static final class Site {
        private final List<Target> targets = new ArrayList<>();
        private int offered;
    }

    void add(Entry entry, SplittableRandom random) {
        for (Feedback.Pause pause : entry.pauses) {
            Site site = bySite.computeIfAbsent(
                    4L * pause.site() + (pause.stale() ? 2 : 0) + (pause.inFocus() ? 1 : 0), absent -> new Site());
            if (site.offered++ == 0) {
                // A stale read is tried a third as often as a wait.
                List<Site> copies = Collections.nCopies(pause.stale() ? 1 : 3, site);
                all.addAll(copies);
                focused.addAll(pause.inFocus() ? copies : List.of());
            }
            // A reservoir that leans towards what is new.
            int slot = random.nextInt(Math.min(site.offered, 4 * TARGETS_AT_A_SITE));
            if (site.targets.size() < TARGETS_AT_A_SITE) {
                site.targets.add(new Target(entry, pause));
            } else if (slot < TARGETS_AT_A_SITE) {
                site.targets.set(slot, new Target(entry, pause));
            }
        }
    }

    /** A step to delay, mostly in the focus if anything races there. */
    Optional<Target> pick(SplittableRandom random) {
        List<Site> pool = focused.isEmpty() || random.nextInt(5) == 0 ? all : focused;
        if (pool.isEmpty()) {
            return Optional.empty();
        }
        List<Target> targets = pool.get(random.nextInt(pool.size())).targets;
        Target first = targets.get(random.nextInt(targets.size()));
        Target second = targets.get(random.nextInt(targets.size()));
        return Optional.of(price(first.entry()) <= price(second.entry()) ? first : second);
    }

    /** The same among the steps of one entry, which has some. */
    Target pickIn(Entry entry, SplittableRandom random) {
        List<Feedback.Pause> inFocus =
                entry.pauses.stream().filter(Feedback.Pause::inFocus).toList();
        List<Feedback.Pause> pool = inFocus.isEmpty() || random.nextInt(3) == 0 ? entry.pauses : inFocus;
        return new Target(entry, pool.get(random.nextInt(pool.size())));
    }

    private static long price(Entry entry) {
        return entry.work / entry.merit / (entry.reach == Focus.Reach.RACING ? RACING_DISCOUNT : 1);
    }
}
