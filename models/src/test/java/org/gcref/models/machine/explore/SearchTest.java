package org.gcref.models.machine.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gcref.models.machine.explore.Litmus.SC;
import static org.gcref.models.machine.explore.Litmus.X;
import static org.gcref.models.machine.explore.Litmus.Y;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.spec.Invariant;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Task;
import org.gcref.spec.machine.Words;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The searches, against published counts and against brute force. */
@Execution(ExecutionMode.CONCURRENT)
class SearchTest {
    private static Litmus threads(int count, IntFunction<Consumer<Words>> thread) {
        return new Litmus(IntStream.range(0, count)
                .<BiFunction<Machine, Words, String>>mapToObj(number -> (machine, words) -> {
                    thread.apply(number).accept(words);
                    return "";
                })
                .toList());
    }

    /** The numbers of executions that GenMC reports for its readers, ainc, binc and casrot benchmarks. */
    static Stream<Arguments> benchmarks() {
        return Stream.of(
                Arguments.of(
                        256, threads(9, at -> at == 0 ? words -> words.setOpaque(X, 1) : words -> words.getOpaque(X))),
                Arguments.of(120, threads(5, at -> words -> words.getAndAdd(X, 1))),
                Arguments.of(36, threads(3, at -> words -> {
                    words.getAndAdd(X, 1);
                    words.getAndAdd(Y, 1);
                })),
                Arguments.of(144, threads(6, at -> words -> words.compareAndSet(X, at, at + 1L))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("benchmarks")
    void theDistinctExecutionsAreThePublishedNumber(int executions, Litmus litmus) {
        Exploration exploration = litmus.explore(SC);
        assertThat(exploration.executions()).isEqualTo(executions);
        assertThat(exploration.coverage()).isEqualTo(Exploration.Coverage.EXHAUSTIVE);
        assertThat(litmus.explore(Litmus.WEAK).executions()).isEqualTo(executions);
    }

    /** Trying every store of a long run took so long that the watchdog failed a sound collector. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSampledStaleReadIsOfARecentStore(boolean delayed) {
        TreeSet<Long> ages = new TreeSet<>();
        for (int seed = 0; seed < 40; seed++) {
            Search search = delayed
                    ? Search.of(new Delays(seed, 0, 1, List.of(), List.of()))
                    : Search.of(0, 1).sampling(4, seed);
            Explorer.explore(
                    search,
                    "ages",
                    machine -> {
                        Words words = machine.words("x", 1);
                        Task reader = machine.spawn("reader", () -> {
                            long seen = words.getOpaque(0);
                            ages.add(words.peek(0) - seen);
                        });
                        IntStream.rangeClosed(1, 100).forEach(value -> words.setOpaque(0, value));
                        reader.join();
                    },
                    step -> {});
        }
        assertThat(ages.last()).isBetween(1L, Schedule.RECENT_AGES - 1L);
    }

    /** GenMC's lastzero(N): one thread looks for the last zero, while each other sets its word from the one before. */
    @Test
    void theWeakSearchHardlyRepeatsItself() {
        int size = Fixtures.DEEP ? 10 : 5;
        List<BiFunction<Machine, Words, String>> threads = IntStream.rangeClosed(0, size)
                .<BiFunction<Machine, Words, String>>mapToObj(at -> (machine, words) -> {
                    if (at > 0) {
                        words.setRelease(at, words.getAcquire(at - 1) + 1);
                        return "";
                    }
                    int zero = size;
                    while (words.getAcquire(zero) != 0) {
                        zero--;
                    }
                    return "";
                })
                .toList();
        Exploration exploration = new Litmus(threads).explore(Litmus.WEAK);
        assertThat(exploration.coverage()).isEqualTo(Exploration.Coverage.EXHAUSTIVE);
        assertThat(exploration.schedules()).isEqualTo(size == 10 ? 3328 : 64);
    }

    @Test
    void aSearchThatGivesUpHasSaidWhichBoundItCompleted() {
        List<Integer> completed = new ArrayList<>();
        Exploration exploration = Explorer.explore(
                Search.of(9, 0).limitedTo(60),
                "deep",
                machine -> threads(3, at -> words -> IntStream.range(0, 4).forEach(time -> words.getAndAdd(X, 1)))
                        .run(machine, false),
                step -> {},
                (schedules, bound) -> completed.add(bound),
                List.of());
        assertThat(exploration.finished()).isFalse();
        assertThat(completed).hasSize(60).isSorted().startsWith(-1).endsWith(0);
    }

    /** The two threads share no word, so only the monitor can tell their orders apart. */
    @Test
    void everyStateShowsAMonitorWhatTheReductionSkips() {
        Consumer<ExploringMachine> body = machine -> {
            Words words = machine.words("words", 2);
            machine.monitor(
                    Invariant.MARKS_CLOSED,
                    Machine.EVERY_STEP,
                    () -> words.peek(X) == 1 && words.peek(Y) == 1 ? Optional.of("both") : Optional.empty());
            IntConsumer blink = word -> {
                words.setOpaque(word, 1);
                words.setOpaque(word, 0);
                words.setOpaque(word, 0);
            };
            Task other = machine.spawn("other", () -> blink.accept(Y));
            blink.accept(X);
            other.join();
        };
        assertThat(Explorer.explore(Search.of(1, 0), "both", body, step -> {}).counterexample())
                .isNull();
        assertThat(Explorer.explore(Search.of(1, 0).throughEveryState(), "both", body, step -> {})
                        .counterexample())
                .isNotNull();
    }

    /** One operation, which may depend on what the thread has read so far. */
    private static void perform(long code, Machine machine, Words words, StringBuilder seen) {
        SplittableRandom random =
                new SplittableRandom(code + (code % 3 == 0 ? seen.toString().hashCode() : 0));
        int word = random.nextInt(2);
        int value = 1 + random.nextInt(2);
        switch (random.nextInt(13)) {
            case 0, 1 -> words.setOpaque(word, value);
            case 2 -> words.setRelease(word, value);
            case 3 -> words.setVolatile(word, value);
            case 4, 5, 6 -> seen.append(words.getOpaque(word));
            case 7 -> seen.append(words.getAcquire(word));
            case 8 -> seen.append(words.getVolatile(word));
            case 9 -> seen.append(words.compareAndSet(word, value - 1L, value) ? 'y' : 'n');
            case 10 -> seen.append(words.getAndAdd(word, 1));
            case 11 -> machine.fullFence();
            default -> {
                // A lock that is held across one step, so that threads block.
                while (!words.compareAndSet(2, 0, 1)) {
                    words.awaitChange(2, 1);
                    seen.append('w');
                }
                words.setRelease(2, 0);
            }
        }
    }

    private static Litmus randomProgram(SplittableRandom random) {
        int threads = 2 + random.nextInt(2);
        return new Litmus(Stream.generate(() ->
                        random.longs(threads == 2 ? 3 + random.nextInt(2) : 2).toArray())
                .limit(threads)
                .<BiFunction<Machine, Words, String>>map(codes -> (machine, words) -> {
                    StringBuilder seen = new StringBuilder();
                    Arrays.stream(codes).forEach(code -> perform(code, machine, words, seen));
                    return seen + ";";
                })
                .toList());
    }

    static Stream<Search> searches() {
        return Stream.of(
                SC,
                Litmus.WEAK,
                Search.of(Search.ALL, 1),
                Search.of(0, 2),
                Search.of(1, 1),
                Search.of(2, Search.ALL),
                Search.of(2, 0).sequentiallyConsistent());
    }

    @ParameterizedTest
    @MethodSource("searches")
    void aSearchFindsWhatBruteForceFinds(Search search) {
        SplittableRandom random = new SplittableRandom(Fixtures.SEED);
        for (int program = 0; program < (Fixtures.DEEP ? 2000 : 4); program++) {
            Litmus litmus = randomProgram(random);
            Set<String> outcomes = new TreeSet<>();
            assertThat(litmus.explore(search, true, outcomes).counterexample()).isNull();
            Set<String> expected = BruteForce.outcomes(search, machine -> litmus.run(machine, true));
            assertThat(outcomes).as("program %d", program).containsAll(expected);
            if (!outcomes.equals(expected)) {
                // A search with a bound on preemptions does not count a stale read that has the latest value.
                assertThat(search.weak() && search.preemptions() != Search.ALL).isTrue();
                assertThat(outcomes)
                        .as("program %d", program)
                        .isSubsetOf(BruteForce.outcomes(
                                Search.of(search.preemptions(), Search.ALL), machine -> litmus.run(machine, true)));
            }
        }
    }

    /** Fails only if the second thread runs between the first one's two stores. */
    private static Litmus window() {
        return Litmus.of(
                (machine, words) -> {
                    IntStream.rangeClosed(1, 6).forEach(value -> words.setVolatile(X, value));
                    return "";
                },
                (machine, words) -> {
                    IntStream.range(0, 3).forEach(time -> words.getVolatile(Y));
                    assertThat(words.getVolatile(X)).isNotEqualTo(3);
                    return "";
                });
    }

    @Test
    void theVerdictSaysWhatWasCovered() {
        assertThat(window().explore(Search.of(0, 0)))
                .matches(found -> found.coverage() == Exploration.Coverage.BOUNDED && found.counterexample() == null);
        assertThat(window().explore(Search.of(0, 0).limitedTo(1)).finished()).isFalse();
        assertThat(window().explore(Search.of(1, 0).sampling(200, 1)))
                .matches(found -> found.coverage() == Exploration.Coverage.SAMPLED && found.counterexample() != null);
    }

    @Test
    void aCounterexampleNamesTheLinesOfItsPreemptionsAndStaleReads() {
        assertThat(window().explore(Search.of(1, 0))
                        .counterexample()
                        .interleaving()
                        .turns())
                .matches("; thread 0 was preempted at SearchTest.java:\\d+.*");
        assertThat(window().explore(Search.of(0, 1))
                        .counterexample()
                        .interleaving()
                        .turns())
                .matches("; thread 1 read a stale words\\[0] at SearchTest.java:\\d+.*");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, Search.ALL})
    void aCounterexampleHasTheFewestPreemptions(int bound) {
        Exploration.Counterexample found = window().explore(Search.of(bound, 0)).counterexample();
        assertThat(found.preemptions()).isEqualTo(1);
        assertThat(found.staleReads()).isZero();
        assertThat(found.fewest()).isTrue();
        assertThat(window().explore(Search.of(bound, 2)).counterexample())
                .extracting("preemptions", "staleReads")
                .containsExactly(0, 1);
    }
}
