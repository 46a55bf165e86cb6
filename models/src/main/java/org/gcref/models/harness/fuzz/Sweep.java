package org.gcref.models.harness.fuzz;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.gcref.models.machine.Work;
import org.gcref.models.program.mutate.Dimension;
import org.gcref.spec.Guarantees;

/** The sizes that every check meets: each {@link Dimension} just past each boundary, as far as that is affordable. */
final class Sweep {
    /** The work for one of a dimension whose cost is 1. */
    static final long UNIT = 3000;

    /** Past 8 bits, past 16, and past where a count of words times a hundred, or of bits, leaves an int. */
    private static final List<Long> WIDTHS = List.of(1L << 8, 1L << 16, 1L << 25);

    /** The most that a trial at one of the widths may cost. */
    private static final long AFFORDABLE = 200_000_000;

    private Sweep() {}

    /**
     * So many of something.
     *
     * @param plain whether the options stay at their defaults, and the heap is roomy
     */
    record Size(Dimension dimension, long count, boolean plain) {
        long work() {
            return Work.TRIAL + (long) (UNIT * dimension.cost * count);
        }
    }

    /** The trials at the widths that are affordable, the cheapest first. */
    static List<Size> widths(Guarantees guarantees) {
        return at(guarantees, WIDTHS, (dimension, width) -> Stream.of(past(dimension, width, true)))
                .filter(size -> size.work() <= AFFORDABLE)
                .sorted(Comparator.comparingLong(Size::work))
                .toList();
    }

    /** The trials at other boundaries, in the order in which they are worth their work. */
    static List<Size> around(Guarantees guarantees, List<Long> boundaries) {
        Set<Size> telling = at(
                        guarantees, boundaries, (dimension, boundary) -> Stream.of(past(dimension, boundary, true)))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        Stream<Size> widths = at(guarantees, WIDTHS, (dimension, width) -> Stream.of(past(dimension, width, true)));
        // A header, or an off-by-one, moves a boundary by a word or two.
        Stream<Size> neighbours = at(
                guarantees,
                boundaries,
                (dimension, boundary) -> Stream.concat(
                        Stream.of(past(dimension, boundary, false)),
                        LongStream.rangeClosed(boundary - 2, boundary + 1)
                                .mapToObj(count -> new Size(dimension, count, count % 2 == 0))));
        List<Size> done = widths(guarantees);
        // Being past a large boundary tells more than being next to a small one.
        // Depth that overflows a stack has no constant, so the widths count as telling too.
        telling.addAll(widths.toList());
        return Stream.of(telling.stream(), neighbours)
                .flatMap(sizes -> sizes)
                .distinct()
                .filter(size -> !done.contains(size))
                .sorted(Comparator.comparingLong(size -> size.work() / (telling.contains(size) ? 16 : 1)))
                .toList();
    }

    private static Stream<Size> at(
            Guarantees guarantees, List<Long> boundaries, BiFunction<Dimension, Long, Stream<Size>> sizes) {
        return Dimension.of(guarantees).stream()
                .flatMap(dimension -> boundaries.stream()
                        .filter(boundary -> boundary <= dimension.most)
                        .flatMap(boundary -> sizes.apply(dimension, boundary)));
    }

    private static Size past(Dimension dimension, long boundary, boolean plain) {
        return new Size(dimension, boundary + 3 + boundary / 64, plain);
    }
}
