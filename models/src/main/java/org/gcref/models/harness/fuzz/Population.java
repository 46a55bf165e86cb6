package org.gcref.models.harness.fuzz;

import java.util.ArrayList;
import java.util.Collections;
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

    private final Focus focus;
    private final LongSet features = new LongSet();
    private final List<Entry> owners = new ArrayList<>();
    private final List<Entry> entries = new ArrayList<>();

    /** Those on the checking machine and those under the explorer, and the same of those that reach the focus. */
    private final List<List<Entry>> pools =
            Stream.<List<Entry>>generate(ArrayList::new).limit(4).toList();

    final Comparisons comparisons;
    final RacingSites sites;

    Population(Focus focus, List<MethodProbes> methods, int probes) {
        this.focus = focus;
        comparisons = new Comparisons(methods, focus, probes);
        sites = new RacingSites();
    }

    /** Keeps an input if its run has shown something new, or something known for clearly less. */
    void offer(Input input, Feedback run, SplittableRandom random) {
        boolean reaches = focus.isReachedBy(run);
        long cost = Entry.cost(input, run.work());
        Entry entry = null;
        for (long feature : run.features()) {
            int index = features.add(feature);
            Entry owner = index < owners.size() ? owners.get(index) : null;
            if (owner == null || (reaches == owner.reachesFocus ? 4 * cost < 3 * owner.cost() : reaches)) {
                entry = entry == null ? new Entry(input, run, reaches) : entry;
                take(entry, index, feature, owner);
            }
        }
        if (comparisons.cameCloser(run)) {
            entry = entry == null ? new Entry(input, run, reaches) : entry;
            comparisons.note(entry, run);
        }
        if (entry != null) {
            entries.add(entry);
            pool(input.delays().isPresent(), false).add(entry);
            if (reaches) {
                pool(input.delays().isPresent(), true).add(entry);
            }
            sites.add(entry, random);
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

    private List<Entry> pool(boolean explored, boolean focused) {
        return pools.get((explored ? 1 : 0) + (focused ? 2 : 0));
    }

    /** An entry to mutate, from one machine if there is any: one that has had little for its merit. */
    Optional<Entry> parent(boolean explored, SplittableRandom random) {
        boolean focused = random.nextInt(8) != 0;
        for (List<Entry> pool : List.of(
                pool(explored, focused), pool(!explored, focused), pool(explored, false), pool(!explored, false))) {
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

    private static long debt(Entry entry) {
        return (entry.spent + entry.work) / entry.merit;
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
