package org.gcref.models.machine.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gcref.models.machine.explore.Litmus.X;
import static org.gcref.models.machine.explore.Litmus.Y;

import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Task;
import org.gcref.spec.machine.Words;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Forgetting failed attempts loses nothing that brute force finds, and invents nothing. */
@Execution(ExecutionMode.CONCURRENT)
class AttemptsTest {
    private static final int PROGRAMS = Fixtures.DEEP ? 2000 : 5;

    private static final int LOCK = 2;
    private static final int DONE = 3;
    private static final int PLAIN = 4;

    /** Two or three threads that wait, lock and poll. The first never waits, and ends by releasing the others. */
    private record Program(List<long[]> threads, boolean careless) implements Function<Machine, String> {
        static Program random(SplittableRandom random) {
            int threads = random.nextInt(4) == 0 ? 3 : 2;
            return new Program(
                    Stream.generate(() -> random.longs(threads == 2 ? 2 + random.nextInt(2) : 1)
                                    .toArray())
                            .limit(threads)
                            .toList(),
                    random.nextInt(3) == 0);
        }

        @Override
        public String apply(Machine machine) {
            Words words = machine.words("words", 5);
            Signal signal = machine.signal("a store");
            List<StringBuilder> seen =
                    Stream.generate(StringBuilder::new).limit(threads.size()).toList();
            List<Task> tasks = IntStream.range(0, threads.size())
                    .mapToObj(at -> machine.spawn("thread " + at, () -> {
                        for (long code : threads.get(at)) {
                            perform(new SplittableRandom(code), at > 0, machine, words, signal, seen.get(at));
                        }
                        if (at == 0) {
                            release(words, signal);
                        }
                    }))
                    .toList();
            tasks.forEach(Task::join);
            return seen + "|" + words.get(X) + "," + words.get(Y);
        }

        private void release(Words words, Signal signal) {
            boolean wakesFirst = careless && threads.get(0)[0] % 3 == 0;
            if (wakesFirst) {
                signal.wake();
            }
            words.setRelease(DONE, 1);
            if (!wakesFirst) {
                signal.wake();
            }
        }

        private void perform(
                SplittableRandom random,
                boolean mayWait,
                Machine machine,
                Words words,
                Signal signal,
                StringBuilder seen) {
            int word = random.nextInt(2);
            int value = 1 + random.nextInt(3);
            int mode = random.nextInt(3);
            long[] last = new long[1];
            switch (random.nextInt(mayWait ? 14 : 11)) {
                case 0, 1, 2 -> store(words, word, value, mode);
                case 3 -> {
                    store(words, word, value, mode);
                    signal.wake();
                }
                case 4, 5 -> seen.append(load(words, word, mode));
                case 6 -> seen.append(words.getBitsOpaque(word, 2));
                case 7 -> machine.fullFence();
                case 8 -> {
                    machine.retry(() -> {
                        last[0] = load(words, word, mode);
                        return words.compareAndSet(word, last[0], last[0] + 1);
                    });
                    seen.append(last[0]);
                }
                case 9 -> {
                    machine.retry(() -> words.compareAndSet(LOCK, 0, 1) || spin(words));
                    seen.append(words.get(PLAIN));
                    words.set(PLAIN, value);
                    words.setRelease(LOCK, 0);
                }
                case 10 -> {
                    if (careless) {
                        words.set(word, value);
                    }
                }
                default -> {
                    signal.await(() -> {
                        last[0] = load(words, DONE, mode) == 1 ? -1 : load(words, word, mode);
                        return last[0] == -1 || (last[0] >= value && load(words, 1 - word, mode) < 3);
                    });
                    seen.append(last[0]);
                }
            }
        }

        private static boolean spin(Words words) {
            words.awaitChange(LOCK, 1);
            return false;
        }

        private static long load(Words words, int word, int mode) {
            return mode == 0 ? words.getOpaque(word) : mode == 1 ? words.getAcquire(word) : words.getVolatile(word);
        }

        private static void store(Words words, int word, int value, int mode) {
            switch (mode) {
                case 0 -> words.setOpaque(word, value);
                case 1 -> words.setRelease(word, value);
                default -> words.setVolatile(word, value);
            }
        }
    }

    private static Exploration explore(Search search, Program program, Set<String> outcomes, List<Executor> cores) {
        return Explorer.explore(
                search, "attempts", machine -> outcomes.add(program.apply(machine)), step -> {}, (a, b) -> {}, cores);
    }

    static Stream<Search> searches() {
        return Stream.of(
                Search.of(0, 2),
                Search.of(1, 1),
                Search.of(2, 2),
                Search.of(2, 0).sequentiallyConsistent());
    }

    /** It may find more than brute force does within the same bounds, since a thread that forgets has learnt less. */
    @ParameterizedTest
    @MethodSource("searches")
    void aSearchFindsWhatBruteForceFindsAndOnlyWhatIsPossible(Search search) {
        SplittableRandom random = new SplittableRandom(Fixtures.SEED);
        Search unbounded = search.weak() ? Litmus.WEAK : Litmus.SC;
        for (int number = 0; number < PROGRAMS; number++) {
            Program program = Program.random(random);
            Set<String> found = new TreeSet<>();
            Set<String> possible = new TreeSet<>();
            boolean fails = explore(search, program, found, List.of()).counterexample() != null;
            boolean canFail = explore(unbounded, program, possible, List.of()).counterexample() != null;
            if (fails) {
                assertThat(canFail).as("program %d can fail", number).isTrue();
            } else {
                assertThat(found).as("program %d", number).containsAll(BruteForce.outcomes(search, program));
                assertThat(canFail || possible.containsAll(found))
                        .as("program %d gives %s of %s", number, found, possible)
                        .isTrue();
            }
        }
    }

    @Test
    void theResultIsTheSameOnAnyNumberOfCores() {
        SplittableRandom random = new SplittableRandom(Fixtures.SEED);
        Executor core = work -> new Thread(work).start();
        for (int number = 0; number < PROGRAMS; number++) {
            Program program = Program.random(random);
            assertThat(explore(Search.of(2, 2), program, new ConcurrentSkipListSet<>(), List.of(core, core)))
                    .usingRecursiveComparison()
                    .ignoringFields("counterexample.cause")
                    .isEqualTo(explore(Search.of(2, 2), program, new TreeSet<>(), List.of()));
        }
    }

    private static Exploration explore(Consumer<ExploringMachine> body) {
        return Explorer.explore(Search.of(2, 2), "attempts", body, step -> {});
    }

    @Test
    void runsThatDifferOnlyInFailedAttemptsAreOne() {
        Exploration found = explore(machine -> {
            Words count = machine.words("count", 1);
            Runnable increment = () -> machine.retry(() -> {
                long seen = count.getOpaque(0);
                return count.compareAndSet(0, seen, seen + 1);
            });
            Task other = machine.spawn("other", increment);
            increment.run();
            other.join();
        });
        assertThat(found.executions()).isEqualTo(2);
    }

    /** Forgetting it would end the run at a known state, before its budget of accesses showed the hang. */
    @Test
    void anAttemptThatWillFailForEverGoesOn() {
        Exploration found = explore(machine -> {
            Words flag = machine.words("flag", 1);
            int[] attempts = new int[1];
            machine.retry(() -> {
                assertThat(++attempts[0]).as("attempts").isLessThan(50);
                return flag.getOpaque(0) + flag.getOpaque(0) == 1;
            });
        });
        assertThat(found.counterexample().cause()).hasMessageContaining("attempts");
    }

    /** The waiter reads Y only while it waits in vain, and nothing orders that before the plain store. */
    @Test
    void aForgottenReadStillRacesWithALaterWrite() {
        Exploration found = explore(machine -> {
            Words words = machine.words("words", 3);
            Signal signal = machine.signal("x");
            Task waiter = machine.spawn("waiter", () -> {
                signal.await(() -> words.getOpaque(X) == 1 || words.getOpaque(Y) == 1);
                words.setOpaque(LOCK, 1);
            });
            words.setOpaque(X, 1);
            signal.wake();
            words.awaitChange(LOCK, 0);
            words.set(Y, 0);
            waiter.join();
        });
        assertThat(found.counterexample().cause()).hasMessageContaining("is not ordered after an opaque load");
    }

    /** A wake shows the waiter all that came before it, but one that comes late is shown nothing. */
    @Test
    void aScheduleThatIsLegalOnlyWithoutItsFailedAttemptsReplays() {
        Consumer<ExploringMachine> body = machine -> {
            Words words = machine.words("words", 2);
            Signal signal = machine.signal("y");
            Task writer = machine.spawn("writer", () -> {
                words.setOpaque(X, 1);
                words.setOpaque(Y, 1);
                signal.wake();
            });
            signal.await(() -> words.getOpaque(Y) == 1);
            assertThat(words.getOpaque(X)).isOne();
            writer.join();
        };
        Search search = Search.of(0, 1);
        String token = Explorer.explore(search, "late", body, step -> {})
                .counterexample()
                .token();
        assertThat(token).endsWith("-f");
        assertThat(Explorer.explore(search.replaying(token), "late", body, step -> {})
                        .counterexample()
                        .token())
                .isEqualTo(token);
    }
}
