package org.gcref.models.external;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.gcref.models.external.programs.Recipe;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.program.scenario.Scenario;

/**
 * The guided search, on a process that reports its coverage. A recipe that covers something new is kept, and most trials
 * are changes to one of those.
 */
final class ExternalSearch implements Iterator<Supplier<Trial<Scenario>>> {
    /** A trial is made from what those at least so far before it have found, so the search is the same on any number of cores. */
    static final int WINDOW = 8;

    private static final int FRESH = 4;

    private final ExternalCollector collector;
    private final ExternalTrials trials;
    private final long first;
    private final long count;
    private final BitSet covered = new BitSet();
    private final List<Kept> kept = new ArrayList<>();
    private final Deque<Running> running = new ArrayDeque<>();
    private long made;
    private long passed;

    private record Kept(long number, Recipe recipe) {}

    private record Running(Recipe recipe, BitSet features) {}

    /** Its trials are numbered from {@code first}, which makes each shard's differ. */
    ExternalSearch(ExternalCollector collector, ExternalTrials trials, long first, long count) {
        this.collector = collector;
        this.trials = trials;
        this.first = first;
        this.count = count;
    }

    @Override
    public synchronized boolean hasNext() {
        return made < count;
    }

    @Override
    public synchronized Supplier<Trial<Scenario>> next() {
        long number = made++;
        SplittableRandom random = trials.random(Judge.SEARCH, first + number);
        int known = kept.size();
        while (known > 0 && kept.get(known - 1).number() > number - WINDOW) {
            known--;
        }
        Recipe recipe = known == 0 || random.nextInt(FRESH) == 0
                ? trials.recipe(Judge.SEARCH, Recipe.Aim.RACE, first + number)
                // The later ones have what was hardest to reach.
                : kept.get(Math.max(random.nextInt(known), random.nextInt(known)))
                        .recipe()
                        .mutate(random, kept.get(random.nextInt(known)).recipe());
        BitSet features = new BitSet();
        running.add(new Running(recipe, features));
        return () -> {
            Scenario scenario = recipe.write(collector.handshake());
            collector.noteCoverage(scenario, features);
            return trials.trial(scenario, random);
        };
    }

    /** The oldest trial that is running has passed. */
    synchronized void passed() {
        Running done = running.remove();
        done.features().andNot(covered);
        if (!done.features().isEmpty()) {
            covered.or(done.features());
            kept.add(new Kept(passed, done.recipe()));
        }
        passed++;
    }
}
