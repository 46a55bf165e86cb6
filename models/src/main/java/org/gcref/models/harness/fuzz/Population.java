package org.gcref.models.harness.fuzz;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.harness.instrument.MethodProbes;
import org.gcref.models.machine.Feedback;
import org.gcref.models.machine.LongSet;

/** The inputs that a search has kept. Each feature is owned by the cheapest that shows it, as in AFL. */
final class Population {
    /** How many entries compete to be the next parent. */
    private static final int TOURNAMENT = 4;

    private static final int NEW_OUTCOME_MERIT = 4;
    private static final int FOCUS_MERIT = 16;

    private static final int RECENT = 32;
    private static final long SHORT_RACE = 2_000_000;
    private static final List<Focus.Reach> REACHES = List.of(Focus.Reach.values());

    private final Focus focus;
    private final LongSet features = new LongSet();
    private final List<Entry> owners = new ArrayList<>();
    private final List<Entry> entries = new ArrayList<>();

    /** For each reach, those on the checking machine and those under the explorer that come so near. */
    private final List<List<Entry>> pools = Stream.<List<Entry>>generate(ArrayList::new)
            .limit(2L * REACHES.size())
            .toList();

    /** The latest new programs that have raced in the focus, whether or not they have shown anything new. */
    private final List<Entry> recent = new ArrayList<>();

    final Comparisons comparisons;
    final RacingSites sites;

    Population(Focus focus, List<MethodProbes> methods, int probes) {
        this.focus = focus;
        comparisons = new Comparisons(methods, focus, probes);
        sites = new RacingSites();
    }

    /** Keeps an input if its run has shown something new, or something known for clearly less. */
    void offer(Input input, Feedback run, boolean fresh, SplittableRandom random) {
        Focus.Reach reach = focus.reachOf(run);
        long cost = Entry.cost(input, run.work());
        Entry entry = null;
        for (long feature : run.features()) {
            int index = features.add(feature);
            Entry owner = index < owners.size() ? owners.get(index) : null;
            if (owner == null
                    || (reach == owner.reach ? 4 * cost < 3 * owner.cost() : reach.compareTo(owner.reach) > 0)) {
                entry = entry == null ? new Entry(input, run, reach) : entry;
                take(entry, index, feature, owner);
            }
        }
        if (comparisons.cameCloser(run)) {
            entry = entry == null ? new Entry(input, run, reach) : entry;
            comparisons.note(entry, run);
        }
        if (entry != null) {
            entries.add(entry);
            for (Focus.Reach implied : REACHES.subList(0, REACHES.indexOf(reach) + 1)) {
                pool(input.delays().isPresent(), implied).add(entry);
            }
            sites.add(entry, random);
        }
        if (fresh && reach == Focus.Reach.RACING) {
            recent.add(entry != null ? entry : new Entry(input, run, reach));
            if (recent.size() > RECENT) {
                recent.remove(0);
            }
        }
    }

    private void take(Entry entry, int index, long feature, @Nullable Entry owner) {
        entry.owned++;
        if (owner != null) {
            owner.owned--;
            owners.set(index, entry);
            return;
        }
        owners.add(entry);
        int merit = focus.contains(Feedback.locusOf(feature))
                ? FOCUS_MERIT
                : Feedback.isCount(feature) ? 1 : NEW_OUTCOME_MERIT;
        entry.merit = Math.max(entry.merit, merit);
    }

    private List<Entry> pool(boolean explored, Focus.Reach reach) {
        return pools.get((explored ? 1 : 0) + 2 * REACHES.indexOf(reach));
    }

    /** A new program that has raced in the focus: one schedule says little about it. */
    Optional<Entry> recentRace(SplittableRandom random) {
        return Stream.generate(() -> recent.get(random.nextInt(recent.size())))
                .limit(recent.isEmpty() ? 0 : TOURNAMENT)
                .min(Comparator.comparingLong(entry -> entry.spent + entry.work));
    }

    /** An entry to mutate, from one machine if there is any: one that has had little for its merit. */
    Optional<Entry> parent(boolean explored, SplittableRandom random) {
        Focus.Reach reach = random.nextInt(8) != 0 ? Focus.Reach.INSIDE : Focus.Reach.ANYWHERE;
        for (List<Entry> pool : List.of(
                pool(explored, reach == Focus.Reach.INSIDE && random.nextInt(4) != 0 ? Focus.Reach.RACING : reach),
                pool(explored, reach),
                pool(!explored, reach),
                pool(explored, Focus.Reach.ANYWHERE),
                pool(!explored, Focus.Reach.ANYWHERE))) {
            Entry best = null;
            for (int drawn = 0; drawn < TOURNAMENT && !pool.isEmpty(); ) {
                int index = random.nextInt(pool.size());
                Entry entry = pool.get(index);
                if (entry.owned == 0) {
                    Collections.swap(pool, index, pool.size() - 1);
                    pool.remove(pool.size() - 1);
                    continue;
                }
                drawn++;
                best = best == null || debt(entry) < debt(best) ? entry : best;
            }
            if (best != null) {
                return Optional.of(best);
            }
        }
        return Optional.empty();
    }

    /** A long race has more schedules and gets fewer of them tried, so it gets less work than a short one. */
    private static long debt(Entry entry) {
        long length = entry.input.delays().isPresent() ? 1 + entry.work / SHORT_RACE : 1;
        return (entry.spent + entry.work) * length / entry.merit;
    }

    /** Those that own a feature. */
    List<Entry> entries() {
        entries.removeIf(entry -> entry.owned == 0);
        return List.copyOf(entries);
    }

    int features() {
        return features.size();
    }

    boolean hasReached(int probe) {
        return IntStream.range(0, Feedback.OUTCOMES)
                .anyMatch(outcome -> features.indexOf((long) probe << Integer.SIZE | outcome) >= 0);
    }
}
