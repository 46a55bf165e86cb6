package org.gcref.models.external.programs;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.gcref.models.external.protocol.Handshake;
import org.gcref.models.program.scenario.Scenario;

/**
 * All the choices that make a program. Any part can be changed alone, and the program still fits its heap.
 *
 * @param seed picks the heap, the sizes and the budget
 * @param phases a seed for each phase
 */
public record Recipe(Aim aim, long seed, List<Long> phases) {
    private static final int MOST_PHASES = 24;

    /** What a program is for. */
    public enum Aim {
        /** Sizes about a threshold, many blocks, and a heap that fills or grows. */
        SCALE,
        /** A short one with threads, or with sharing for the collector's workers to meet at. */
        RACE
    }

    /** The seed's remainder picks the threshold, so consecutive seeds go through them all. */
    public static Recipe of(Aim aim, long seed) {
        SplittableRandom random = new SplittableRandom(Long.reverse(seed));
        return new Recipe(
                aim,
                seed,
                random.longs(aim == Aim.RACE ? random.nextInt(2, 6) : random.nextInt(5, 15))
                        .boxed()
                        .toList());
    }

    /** This one with a phase added, repeated or replaced, or with another's ending or sizes. */
    public Recipe mutate(SplittableRandom random, Recipe other) {
        List<Long> changed = new ArrayList<>(phases);
        int place = random.nextInt(changed.size());
        switch (random.nextInt(5)) {
            case 0 -> changed.add(place, random.nextLong());
            case 1 -> changed.add(changed.get(place));
            case 2 -> changed.set(place, random.nextLong());
            case 3 -> changed.addAll(other.phases.subList(random.nextInt(other.phases.size()), other.phases.size()));
            default -> {
                return new Recipe(aim, random.nextLong() >>> 1, phases);
            }
        }
        return new Recipe(
                aim, seed, List.copyOf(changed.subList(Math.max(0, changed.size() - MOST_PHASES), changed.size())));
    }

    public Scenario write(Handshake handshake) {
        Draft draft = new Draft(new Plan(handshake, aim, seed));
        Phases writer = new Phases(draft);
        for (int index = 0; index < phases.size(); index++) {
            draft.beginPhase(phases.get(index), phases.size() - index);
            writer.next(index, phases.size());
        }
        draft.beginPhase(seed, 1);
        writer.finish();
        return Scenario.parse(aim.name().toLowerCase(Locale.ROOT) + " program " + seed, draft.lines());
    }
}
