package org.gcref.models.kit;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.HeapSize;
import org.gcref.spec.Collector;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;

/**
 * Programs as jqwik values, for properties of your own. They are built from jqwik's combinators, so it shrinks them and
 * tries their edge cases as it does any others. Using this class needs {@code net.jqwik:jqwik} on the class path.
 *
 * <pre>{@code
 * @Provide
 * Arbitrary<GeneratedProgram> programs() {
 *     return ProgramArbitraries.programs(new MyCollector());
 * }
 *
 * @Property
 * void agreesWithTheReference(@ForAll("programs") GeneratedProgram program) {
 *     program.check();
 * }
 * }</pre>
 */
public final class ProgramArbitraries {
    private static final int MOST_STEPS = 40;
    private static final int MOST_IN_A_BLOCK = 6;
    private static final int MOST_FIELDS = 300;
    private static final int MOST_LIVE_WORDS = 4000;

    private ProgramArbitraries() {}

    /** {@return programs for a collector, each with a heap, sampled options and a schedule} */
    public static Arbitrary<GeneratedProgram> programs(Collector collector) {
        return programs(collector, Settings.DEFAULTS);
    }

    /** {@return the same, with some options kept fixed} */
    public static Arbitrary<GeneratedProgram> programs(Collector collector, Settings settings) {
        Subject fixed = new Subject(collector, settings);
        Arbitrary<Subject> subjects = Arbitraries.just(fixed);
        for (Option option : collector.options()) {
            subjects = Combinators.combine(subjects, Arbitraries.of(option.samples()))
                    .as((subject, value) ->
                            value.equals(option.defaultValue()) ? subject : subject.withIfFree(option.key(), value));
        }
        return Combinators.combine(
                        steps(fixed.guarantees()).list().ofMaxSize(MOST_STEPS),
                        Arbitraries.integers().between(16, MOST_LIVE_WORDS),
                        subjects,
                        Arbitraries.longs().between(0, 999_999).withoutEdgeCases())
                .as((steps, words, subject, schedule) -> new GeneratedProgram(
                        subject,
                        HeapSize.holding(subject.guarantees(), words),
                        String.join("", steps) + "collect",
                        schedule));
    }

    /** A statement or a block, with a line end after each line. */
    private static Arbitrary<String> steps(Guarantees guarantees) {
        Arbitrary<String> statements = statements(guarantees).map(statement -> statement + "\n");
        Arbitrary<String> bodies = statements
                .list()
                .ofMinSize(1)
                .ofMaxSize(MOST_IN_A_BLOCK)
                .map(lines -> String.join("", lines) + "end\n");
        return Arbitraries.frequencyOf(List.of(
                Tuple.of(16, statements),
                Tuple.of(
                        2,
                        format(
                                "repeat %s\n%s",
                                Arbitraries.integers().between(2, 40).map(String::valueOf), bodies)),
                Tuple.of(
                        1,
                        bodies.map(body -> "thread\n" + body)
                                .list()
                                .ofMinSize(1)
                                .ofMaxSize(3)
                                .map(threads -> String.join("", threads)))));
    }

    /** A variable's name says what it mostly holds, so that few statements are mistakes, whatever comes before them. */
    private static Arbitrary<String> statements(Guarantees guarantees) {
        Arbitrary<String> mutables = Arbitraries.of("m", "n");
        Arbitrary<String> variables = Arbitraries.of("m", "n", "t", "x", "y");
        Arbitrary<String> others = Arbitraries.of("x", "y");
        Arbitrary<String> pointers = Arbitraries.of("m", "n", "t", "x", "y", "null", "m.0", "n.0", "m.1", "x.0");
        Arbitrary<String> indices = Arbitraries.of("0", "1");
        Arbitrary<String> sizes = Arbitraries.frequencyOf(List.of(
                        Tuple.of(8, Arbitraries.integers().between(1, 3).map(size -> size)),
                        Tuple.of(
                                1,
                                Arbitraries.integers().between(0, MOST_FIELDS).map(size -> size))))
                .map(String::valueOf);
        Arbitrary<String> data = Arbitraries.longs().map(String::valueOf);
        List<Tuple.Tuple2<Integer, Arbitrary<String>>> kinds = new ArrayList<>(List.of(
                Tuple.of(3, Arbitraries.of("collect", "collect minor")),
                Tuple.of(5, format("%s = mutable %s %s", mutables, sizes, sizes)),
                Tuple.of(3, format("%s = immutable %s %s : %s", others, pointers, pointers, data)),
                Tuple.of(2, format("t = thunk %s", pointers)),
                Tuple.of(5, format("%s.%s = %s", mutables, indices, pointers)),
                Tuple.of(1, format("%s:%s = %s", mutables, indices, data)),
                Tuple.of(2, format("update t %s", pointers)),
                Tuple.of(2, format("%s = %s", others, pointers)),
                Tuple.of(1, format("compare %s %s", variables, pointers)),
                Tuple.of(2, format("drop %s", variables))));
        for (Feature feature : guarantees.features()) {
            kinds.add(Tuple.of(
                    2,
                    switch (feature) {
                        case SPARKS ->
                            Arbitraries.oneOf(List.of(format("spark %s", pointers), format("%s = take spark", others)));
                        case WEAK_POINTERS ->
                            Arbitraries.oneOf(List.of(
                                    format("w = weak %s %s", mutables, pointers), format("%s = deref w", others)));
                        case FINALISERS ->
                            Arbitraries.oneOf(
                                    List.of(format("finalise %s", mutables), format("%s = take finalised", mutables)));
                        case STABLE_POINTERS ->
                            Arbitraries.oneOf(List.of(
                                    format("%s:0 = stable %s", mutables, pointers),
                                    format("x = lookup %s:0", mutables),
                                    format("free %s:0", mutables)));
                        case PINNING -> format("%s = pinned %s %s", mutables, sizes, sizes);
                        case BULK_COPY ->
                            format("copy %s from %s.%s to %s.%s", sizes, variables, indices, mutables, indices);
                        case COMPARE_AND_SWAP ->
                            format("%s = cas %s.%s %s %s", others, mutables, indices, pointers, pointers);
                        case IDENTITY_HASHES -> format("%s:0 = hash %s", mutables, mutables);
                        case PIN_AND_UNPIN -> format("%s %s", Arbitraries.of("pin", "unpin"), pointers);
                        case AMBIGUOUS_ROOTS ->
                            Arbitraries.oneOf(List.of(
                                    format("%s = ambiguous %s %s", variables, pointers, indices),
                                    format("noise %s", data)));
                        case INCREMENTS -> Arbitraries.just("collect step");
                        case SOFT_REFERENCES -> format("w = soft %s", pointers);
                        case PHANTOM_REFERENCES -> format("w = phantom %s", pointers);
                        case THUNK_KEYS -> format("w = weak t %s", pointers);
                    }));
        }
        return Arbitraries.frequencyOf(kinds);
    }

    /** A pattern with a value of each part in turn for each {@code %s}. */
    @SafeVarargs
    private static Arbitrary<String> format(String pattern, Arbitrary<String>... parts) {
        Arbitrary<String> text = Arbitraries.just(pattern);
        for (Arbitrary<String> part : parts) {
            text = Combinators.combine(text, part).as((so, word) -> so.replaceFirst("%s", word));
        }
        return text;
    }
}
