package org.gcref.models.machine.explore;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.models.machine.explore.Rc11.Kind;
import org.gcref.models.machine.explore.Rc11.Op;
import org.gcref.models.machine.explore.Rc11.Order;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Task;
import org.gcref.spec.machine.Words;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The explorer's outcomes are those of the axioms. */
@Execution(ExecutionMode.CONCURRENT)
class Rc11Test {
    /** Larger than any of these programs needs, but a bound, so that the other two searches are used. */
    private static final int ENOUGH = 99;

    private static final List<Search> SEARCHES =
            List.of(Litmus.WEAK, Search.of(Search.ALL, ENOUGH), Search.of(ENOUGH, ENOUGH));

    private static void perform(Op op, Machine machine, Words words, List<Long> seen) {
        int word = op.word();
        switch (op.kind()) {
            case LOAD ->
                seen.add(
                        op.order() == Order.RLX
                                ? words.getOpaque(word)
                                : op.order() == Order.SC ? words.getVolatile(word) : words.getAcquire(word));
            case ADD -> seen.add(words.getAndAdd(word, op.value()));
            case SWAP -> seen.add(words.getAndSet(word, op.value()));
            case CAS -> seen.add(words.compareAndSet(word, op.expected(), op.value()) ? 1L : 0L);
            case STORE -> {
                switch (op.order()) {
                    case RLX -> words.setOpaque(word, op.value());
                    case SC -> words.setVolatile(word, op.value());
                    default -> words.setRelease(word, op.value());
                }
            }
            case FENCE -> {
                switch (op.order()) {
                    case ACQ -> machine.acquireFence();
                    case REL -> machine.releaseFence();
                    default -> machine.fullFence();
                }
            }
        }
    }

    private static Set<String> explored(List<List<Op>> program, Search search) {
        Set<String> outcomes = new TreeSet<>();
        Exploration exploration = Explorer.explore(
                search,
                "rc11",
                machine -> {
                    Words words = machine.words("words", Rc11.WORDS);
                    List<List<Long>> seen = new ArrayList<>();
                    program.stream()
                            .map(ops -> {
                                List<Long> own = new ArrayList<>();
                                seen.add(own);
                                return machine.spawn(
                                        "thread", () -> ops.forEach(op -> perform(op, machine, words, own)));
                            })
                            .toList()
                            .forEach(Task::join);
                    seen.add(IntStream.range(0, Rc11.WORDS).mapToObj(words::get).toList());
                    outcomes.add(seen.stream().flatMap(List::stream).toList().toString());
                },
                step -> {});
        assertThat(exploration.counterexample()).isNull();
        assertThat(exploration.coverage()).isEqualTo(Exploration.Coverage.EXHAUSTIVE);
        return outcomes;
    }

    /** Threads are separated by bars. {@code x=1.rel} stores, {@code x.acq} loads, {@code x+2} adds, and {@code F} is a full fence. */
    private static List<List<Op>> parse(String text) {
        return Stream.of(text.split("\\|", -1))
                .map(thread -> Stream.of(thread.strip().split(" ", -1))
                        .map(word -> {
                            String[] parts = word.split("\\.", -1);
                            Kind kind = word.equals("F")
                                    ? Kind.FENCE
                                    : word.contains("=") ? Kind.STORE : word.contains("+") ? Kind.ADD : Kind.LOAD;
                            Order order = parts.length > 1
                                    ? Order.valueOf(parts[1].toUpperCase(Locale.ROOT))
                                    : kind == Kind.FENCE || kind == Kind.ADD ? Order.SC : Order.RLX;
                            return new Op(
                                    kind,
                                    order,
                                    Math.max(0, word.charAt(0) - 'x'),
                                    parts[0].length() > 2 ? word.charAt(2) - '0' : 0,
                                    0);
                        })
                        .toList())
                .toList();
    }

    /** These hold the axioms to the literature, as well as the explorer to the axioms. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = ';', textBlock = """
            R with an update;   x=1.rel y.sc | y=1.sc x+2;                            0, 0, 1, 1, 0;       true
            S;                  x=2 y=1 | y x=1;                                      1, 2, 1, 0;          true
            S, ordered;         x=2 y=1.rel | y.acq x=1;                              1, 2, 1, 0;          false
            WWC;                x=2 | x y=1 | y x=1;                                  2, 1, 2, 1, 0;       true
            2+2W;               x=1.rel y=2.rel | y=1.rel x=2.rel;                    1, 1, 0;             true
            2+2W, volatile;     x=1.sc y=2.sc | y=1.sc x=2.sc;                        1, 1, 0;             false
            an early update;    x=1 y=1 | y x+2;                                      1, 0, 1, 1, 0;       true
            W+RWC with a fence; x=1.sc y.sc | y=1 F z=1.rel | z.acq x;                0, 1, 0, 1, 1, 1;    false
            Z6.U;               x=1.sc y=1.rel | y+1 | y=3.sc x.sc;                   1, 0, 1, 3, 0;       true
            IRIW, acquiring;    x=1.sc | x.acq y.sc | y.acq x.sc | y=1.sc;            1, 0, 1, 0, 1, 1, 0; true
            RWC with fences;    x=1 | x F y | y=1 F x;                                1, 0, 0, 1, 1, 0;    false
            a release sequence; x=1 y=1.rel y=2 | y.acq x;                            2, 0, 1, 2, 0;       false
            load buffering;     x y=1 | y x=1;                                        1, 1, 1, 1, 0;       false
            """)
    void aLitmusTest(String name, String text, String outcome, boolean allowed) {
        Set<String> outcomes = Rc11.outcomes(parse(text));
        assertThat(outcomes.contains("[" + outcome + "]")).isEqualTo(allowed);
        SEARCHES.forEach(search ->
                assertThat(explored(parse(text), search)).as("%s", search).isEqualTo(outcomes));
    }

    private static List<List<Op>> randomProgram(SplittableRandom random) {
        int threads = random.nextInt(2, 5);
        int words = random.nextInt(2, 4);
        // Some programs are nearly all volatile, since a cycle in their order needs several such accesses.
        int volatility = random.nextInt(4);
        List<List<Op>> program =
                Stream.<List<Op>>generate(ArrayList::new).limit(threads).toList();
        int accesses = random.nextInt(threads + 2, 8);
        for (int number = 0; number < accesses; number++) {
            List<Op> ops = program.get(number < 2 * threads ? number % threads : random.nextInt(threads));
            if (!ops.isEmpty() && random.nextInt(3) == 0) {
                ops.add(new Op(
                        Kind.FENCE,
                        List.of(Order.ACQ, Order.REL, Order.SC, Order.SC).get(random.nextInt(4)),
                        0,
                        0,
                        0));
            }
            Kind kind = random.nextInt(5) == 0
                    ? List.of(Kind.ADD, Kind.SWAP, Kind.CAS).get(random.nextInt(3))
                    : random.nextBoolean() ? Kind.LOAD : Kind.STORE;
            Order order = (kind != Kind.LOAD && kind != Kind.STORE) || random.nextInt(4) < volatility
                    ? Order.SC
                    : random.nextBoolean() ? Order.RLX : kind == Kind.LOAD ? Order.ACQ : Order.REL;
            ops.add(new Op(
                    kind,
                    order,
                    random.nextInt(words),
                    number + 1,
                    random.nextBoolean() ? 0 : random.nextInt(accesses)));
        }
        return program;
    }

    @Test
    void randomPrograms() {
        SplittableRandom random = new SplittableRandom(Fixtures.SEED);
        for (int number = 0; number < (Fixtures.DEEP ? 10_000 : 200); number++) {
            List<List<Op>> program = randomProgram(random);
            Set<String> allowed = Rc11.outcomes(program);
            // The searches of schedules take far more runs than that of graphs. They always have the litmus tests.
            for (Search search : Fixtures.DEEP && number % 10 == 0 ? SEARCHES : SEARCHES.subList(0, 1)) {
                assertThat(explored(program, search))
                        .as("%s on %s", search, program)
                        .isEqualTo(allowed);
            }
        }
    }
}
