package org.gcref.models.program.mutate;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * The sizes and counts at which a collector may change its ways.
 *
 * @param likely those to try most: from the code in focus, from the options in force, or from a comparison
 * @param others those from the rest of its code
 */
public record Boundaries(List<Long> likely, List<Long> others) {
    /** Where 8 and 16 bits run out, signed and unsigned, and the bits of an int and of a long. */
    private static final List<Long> WIDTHS = List.of(32L, 64L, 128L, 256L, 32_768L, 65_536L);

    public Boundaries with(List<Long> more) {
        return new Boundaries(Stream.concat(likely.stream(), more.stream()).toList(), others);
    }

    /** A number from 0 to {@code most}: half the time a small one, and otherwise mostly a boundary or its neighbour. */
    public long any(SplittableRandom random, long most) {
        int kind = random.nextInt(16);
        if (kind < 8) {
            return Math.min(most, random.nextInt(2 << random.nextInt(4)));
        }
        List<Long> source = kind < 12 && !likely.isEmpty() ? likely : kind < 13 && !others.isEmpty() ? others : WIDTHS;
        long near = source.get(random.nextInt(source.size())) + random.nextInt(-2, 3);
        return kind < 14 && near >= 0 && near <= most ? near : (long) Math.pow(most + 1.0, random.nextDouble());
    }
}
