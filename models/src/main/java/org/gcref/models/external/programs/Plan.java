package org.gcref.models.external.programs;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.gcref.models.external.protocol.Handshake;
import org.gcref.models.external.protocol.Trait;

/** What holds for a whole program: its heap, its budgets, the sizes that it dwells on, and the phases that it leaves out. */
final class Plan {
    /** What a header and rounding may add to an object, in words. */
    static final int OVERHEAD = 4;

    private static final int LARGEST_POWER = 22;
    private static final int MEGABYTE = (1 << 20) / Long.BYTES;

    /** One program in so many is large enough to make a heap grow several times. */
    private static final int GROWING = 16;

    final Handshake handshake;
    final Recipe.Aim aim;
    final int heapWords;

    /** The most words that are live at once. */
    final long liveWords;

    /** About how many statements it runs, and how many words one phase allocates at most. */
    final long statements;

    final long turnover;

    /** Objects' sizes in words, without their headers. The first is small. */
    final List<Integer> sizes;

    /** Thresholds in words. */
    final List<Integer> thresholds;

    /** A bit for each kind of phase that it uses (Groce et al., Swarm Testing). */
    final long swarm;

    final boolean grows;

    Plan(Handshake handshake, Recipe.Aim aim, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        this.handshake = handshake;
        this.aim = aim;
        boolean race = aim == Recipe.Aim.RACE;
        thresholds = thresholds(handshake);
        int threshold = thresholds.get(
                race ? random.nextInt(thresholds.size()) : (int) Math.floorMod(seed, (long) thresholds.size()));
        threshold = race ? Math.min(threshold, MEGABYTE / 16) : threshold;
        grows = !race && random.nextInt(GROWING) == 0;
        long percent = handshake.has(Trait.OUT_OF_MEMORY)
                ? Math.max(
                        1,
                        handshake.figure(Handshake.Figure.SHARE, 15L + random.nextInt(30))
                                * (5 + random.nextInt(5))
                                / 10)
                : Math.min(10, handshake.figure(Handshake.Figure.SHARE, 10));
        long most = handshake.version() == 1 ? 16L * MEGABYTE : 72L * MEGABYTE;
        long wanted = grows
                ? most * (6 + random.nextInt(5)) / 10
                : Math.min(most, Math.max(4L * threshold, (MEGABYTE / 4) << random.nextInt(race ? 2 : 4)));
        long effort = Math.min(100, handshake.figure(Handshake.Figure.EFFORT, 100));
        long least = handshake.heapBytes(0) / Long.BYTES;
        long roomy = handshake.isSized() ? Math.max(least, wanted * 100 / percent) : Math.max(most, wanted * 2);
        heapWords = (int) Math.min(2048L * MEGABYTE, (roomy + MEGABYTE - 1) / MEGABYTE * MEGABYTE);
        liveWords = handshake.isSized() ? Math.min(most, heapWords * percent / 100) : wanted;
        turnover = Math.min(
                Math.max(3L * (handshake.isSized() ? heapWords : wanted), 8L * MEGABYTE),
                race ? 4L * MEGABYTE : grows ? most : 24L * MEGABYTE * effort / 100);
        statements = Math.max(30, statements(handshake, race, random) * effort / 100);
        sizes = List.of(
                1 + random.nextInt(6),
                near(threshold, random),
                near(threshold, random),
                near(thresholds.get(random.nextInt(thresholds.size())) >> (race ? 6 : 0), random));
        swarm = random.nextLong() | (random.nextBoolean() ? random.nextLong() : 0);
    }

    private static long statements(Handshake handshake, boolean race, SplittableRandom random) {
        if (!handshake.has(Trait.REPEAT)) {
            return spread(random, 1_000, 30_000);
        }
        // Under schedule control a race needs no long run, and a short one shrinks better.
        return !race
                ? spread(random, 10_000, 1_000_000)
                : handshake.has(Trait.SCHEDULES) ? spread(random, 30, 20_000) : spread(random, 1_000, 200_000);
    }

    /** The declared ones, twice, and every power of two. */
    private static List<Integer> thresholds(Handshake handshake) {
        LongStream declared = handshake.thresholds().stream().flatMapToLong(bytes -> LongStream.of(bytes, bytes));
        return LongStream.concat(
                        declared, LongStream.rangeClosed(5, LARGEST_POWER).map(power -> 1L << power))
                .mapToObj(bytes -> (int) Math.max(1, Math.min(bytes / Long.BYTES, 8L * MEGABYTE)))
                .toList();
    }

    /** Mostly a size that some header brings just to a threshold or just past it, and otherwise one between two. */
    static int near(int threshold, SplittableRandom random) {
        return Math.max(
                1,
                random.nextInt(4) > 0
                        ? threshold + 1 - random.nextInt(OVERHEAD + 2)
                        : threshold / 2 + random.nextInt(threshold + 1));
    }

    /** A number between two, with every order of magnitude as likely. */
    static long spread(SplittableRandom random, long least, long most) {
        return most <= least
                ? Math.max(1, most)
                : Math.round(least * Math.pow((double) most / least, random.nextDouble()));
    }
}
