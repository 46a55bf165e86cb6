package org.gcref.models.program.mutate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;

/** What the writers of statements share: chance, what the collector supports, and the lines so far. */
final class ProgramWriter {
    private static final List<String> NAMES = List.of("a", "b", "c", "d", "e", "f");
    private static final int GAPS = 4;

    final SplittableRandom random;
    final Guarantees guarantees;
    final Boundaries boundaries;
    final Shapes shapes;

    /** The largest size or count that is written where none is asked for. */
    final long scale;

    final List<String> lines = new ArrayList<>();

    /** How many more collections get a gap at the bottom of the heap. */
    private int gaps;

    ProgramWriter(SplittableRandom random, Guarantees guarantees, Boundaries boundaries, Shapes shapes, long scale) {
        this.random = random;
        this.guarantees = guarantees;
        this.boundaries = boundaries;
        this.shapes = shapes;
        this.scale = scale;
    }

    void write(String... statements) {
        for (String statement : statements) {
            lines.add(statement);
            shapes.follow(statement);
        }
    }

    boolean oneIn(int odds) {
        return random.nextInt(odds) == 0;
    }

    String oneOf(String... choices) {
        return oneOf(List.of(choices));
    }

    <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    boolean has(@Nullable Feature feature) {
        return feature == null || guarantees.features().contains(feature);
    }

    /** A kind of statement, as often as it should be drawn: never, if the collector lacks its feature. */
    <T> List<T> weighted(T kind, int weight, @Nullable Feature feature) {
        return Collections.nCopies(has(feature) ? weight : 0, kind);
    }

    String variable() {
        List<String> known = shapes.variables();
        return known.isEmpty() || !oneIn(4) ? oneOf(NAMES) : oneOf(known);
    }

    /** A variable that none of a few paths starts from. */
    String variableBesides(String... paths) {
        return oneOf(NAMES.stream()
                .filter(name -> Stream.of(paths).noneMatch(path -> path.startsWith(name)))
                .toList());
    }

    /** So many different variables. */
    List<String> variables(int count) {
        List<String> left = new ArrayList<>(NAMES);
        return IntStream.range(0, count)
                .mapToObj(each -> left.remove(random.nextInt(left.size())))
                .toList();
    }

    /** A path to an object that passes a test, or failing that to anything. */
    String object(Predicate<Shape> test) {
        return shapes.pick(random, test).map(Shapes.Pointer::text).orElseGet(this::variable);
    }

    String pointer() {
        return oneIn(10) ? "null" : object(shape -> true);
    }

    /** An index below a count, often the first or the last. */
    long index(long count) {
        return count < 2 || oneIn(3)
                ? 0
                : oneIn(2) ? count - 1 : oneIn(2) ? random.nextLong(count) : boundaries.any(random, count - 1);
    }

    /** A number of fields. */
    long size() {
        return oneIn(6) ? boundaries.any(random, scale) : random.nextInt(3);
    }

    /** A data word, often one that could be taken for an address or a header. */
    long datum() {
        return switch (random.nextInt(8)) {
            case 0 -> oneIn(2) ? random.nextLong() : -1;
            case 1 -> Header.object(Kind.IMMUTABLE, random.nextInt(3), random.nextInt(3));
            default -> random.nextInt(8 << random.nextInt(5));
        };
    }

    /** A small new object of any kind, which holds this pointer. */
    String holding(String pointer) {
        return oneOf("immutable ", "thunk ") + pointer + (oneIn(2) ? "" : " : " + datum());
    }

    /** A small new object that holds nothing. */
    String leaf() {
        return oneOf("mutable 1 1", "mutable 0 1", "mutable 0 0", "immutable : 1", "thunk : 2");
    }

    /** Begins a program with a list that loses a cell before each collection. Otherwise sliding soon moves nothing. */
    void leaveGapsBelow() {
        lines.addAll(List.of("repeat " + GAPS, "low = immutable low", "end"));
        gaps = GAPS;
    }

    void collect() {
        if (gaps > 0) {
            gaps--;
            lines.add("low = low.0");
        }
        if (has(Feature.INCREMENTS) && oneIn(8)) {
            steps();
        } else {
            write(oneIn(2) ? "collect" : "collect minor");
        }
    }

    /** Increments, which mostly leave their collection under way. */
    void steps() {
        write("repeat " + (1 + random.nextInt(2 << random.nextInt(4))), "collect step", "end");
    }

    /** A request that no heap can meet. */
    void exhaust() {
        write("f = mutable 0 " + (Header.MAX_FIELDS + 1L));
    }

    /** Collections after which what is live is likely to be old. */
    void age() {
        write(oneIn(2) ? "collect" : "collect minor", "collect minor");
    }
}
