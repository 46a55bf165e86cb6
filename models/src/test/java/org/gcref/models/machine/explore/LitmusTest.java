package org.gcref.models.machine.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gcref.models.machine.explore.Litmus.SC;
import static org.gcref.models.machine.explore.Litmus.WEAK;
import static org.gcref.models.machine.explore.Litmus.X;
import static org.gcref.models.machine.explore.Litmus.Y;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.gcref.spec.Invariant;
import org.gcref.spec.InvariantViolation;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Task;
import org.gcref.spec.machine.Words;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The memory model, by the outcomes that it allows. */
@Execution(ExecutionMode.CONCURRENT)
class LitmusTest {
    private static void store(Machine machine, Words words, int index, String mode) {
        switch (mode) {
            case "ordered" -> words.setRelease(index, 1);
            case "volatile" -> words.setVolatile(index, 1);
            case "fenced" -> {
                machine.releaseFence();
                words.setOpaque(index, 1);
            }
            default -> words.setOpaque(index, 1);
        }
    }

    private static long load(Machine machine, Words words, int index, String mode) {
        long value = switch (mode) {
            case "ordered" -> words.getAcquire(index);
            case "volatile" -> words.getVolatile(index);
            default -> words.getOpaque(index);
        };
        if (mode.equals("fenced")) {
            machine.acquireFence();
        }
        return value;
    }

    private static BiFunction<Machine, Words, String> storeThenLoad(int mine, int other, String mode) {
        return (machine, words) -> {
            store(machine, words, mine, mode);
            if (mode.equals("full")) {
                machine.fullFence();
            }
            return "" + load(machine, words, other, mode);
        };
    }

    @ParameterizedTest
    @CsvSource({
        "opaque, opaque, true",
        "ordered, ordered, true",
        "fenced, fenced, true",
        "full, ordered, true",
        "volatile, ordered, true",
        "full, full, false",
        "volatile, volatile, false",
        "full, volatile, false"
    })
    void storeBuffering(String first, String second, boolean appears) {
        Litmus litmus = Litmus.of(storeThenLoad(X, Y, first), storeThenLoad(Y, X, second));
        assertThat(litmus.outcomes(SC)).containsExactly("01", "10", "11");
        assertThat(litmus.outcomes(WEAK).contains("00")).isEqualTo(appears);
        assertThat(litmus.outcomes(Search.of(Search.ALL, 0))).doesNotContain("00");
    }

    @ParameterizedTest
    @CsvSource({
        "opaque, opaque, false",
        "ordered, opaque, false",
        "opaque, ordered, false",
        "ordered, ordered, true",
        "fenced, fenced, true",
        "volatile, ordered, true"
    })
    void messagePassing(String writer, String reader, boolean holds) {
        Litmus atomic = Litmus.of(
                (machine, words) -> {
                    words.setOpaque(X, 1);
                    store(machine, words, Y, writer);
                    return "";
                },
                (machine, words) -> load(machine, words, Y, reader) + "" + words.getOpaque(X));
        assertThat(atomic.outcomes(SC)).containsExactly("00", "01", "11");
        assertThat(atomic.outcomes(WEAK).contains("10")).isEqualTo(!holds);

        Litmus plain = Litmus.of(
                (machine, words) -> {
                    words.set(X, 1);
                    store(machine, words, Y, writer);
                    return "";
                },
                (machine, words) -> load(machine, words, Y, reader) == 1 ? "" + words.get(X) : "");
        Exploration.Counterexample race = plain.explore(SC).counterexample();
        assertThat(race == null ? null : ((InvariantViolation) race.cause()).invariant())
                .isEqualTo(holds ? null : Invariant.NO_DATA_RACE);
    }

    @Test
    void readsOfOneWordStayCoherent() {
        Litmus litmus = Litmus.of(
                (machine, words) -> {
                    words.setOpaque(X, 1);
                    words.setOpaque(X, 2);
                    return "";
                },
                (machine, words) -> words.getOpaque(X) + "" + words.getOpaque(X));
        assertThat(litmus.outcomes(WEAK)).containsExactly("00", "01", "02", "11", "12", "22");
    }

    @ParameterizedTest
    @CsvSource({"ordered, true", "volatile, false"})
    void twoReadersMayDisagreeOnTheOrderOfIndependentStores(String mode, boolean appears) {
        IntFunction<BiFunction<Machine, Words, String>> writer = index -> (machine, words) -> {
            store(machine, words, index, mode);
            return "";
        };
        IntFunction<BiFunction<Machine, Words, String>> reader = first ->
                (machine, words) -> load(machine, words, first, mode) + "" + load(machine, words, 1 - first, mode);
        Litmus litmus = Litmus.of(writer.apply(X), writer.apply(Y), reader.apply(X), reader.apply(Y));
        assertThat(litmus.outcomes(SC)).doesNotContain("1010");
        assertThat(litmus.outcomes(WEAK).contains("1010")).isEqualTo(appears);
    }

    /** The documented gap: Java and ARM allow this outcome, and the explorer does not produce it. */
    @Test
    void aLoadIsNeverReorderedWithALaterStore() {
        IntFunction<BiFunction<Machine, Words, String>> thread = mine -> (machine, words) -> {
            long seen = words.getOpaque(1 - mine);
            words.setOpaque(mine, 1);
            return "" + seen;
        };
        assertThat(Litmus.of(thread.apply(X), thread.apply(Y)).outcomes(WEAK)).containsExactly("00", "01", "10");
    }

    @ParameterizedTest
    @CsvSource({
        "true, ''",
        "false, deadlock: main waits for 'waiter' (LitmusTest.java); waiter waits for 'flag set' (LitmusTest.java)"
    })
    void aMissingWakeIsADeadlock(boolean wakes, String failure) {
        Exploration exploration = Explorer.explore(
                WEAK,
                "wake",
                machine -> {
                    Words flag = machine.words("flag", 1);
                    Signal signal = machine.signal("flag set");
                    Task waiter = machine.spawn("waiter", () -> signal.await(() -> flag.getOpaque(0) == 1));
                    flag.setOpaque(0, 1);
                    if (wakes) {
                        signal.wake();
                    }
                    waiter.join();
                },
                step -> {});
        assertThat(
                        wakes
                                ? ""
                                : exploration
                                        .counterexample()
                                        .cause()
                                        .getMessage()
                                        .replaceAll(":\\d+[^)]*", ""))
                .isEqualTo(failure);
        assertThat(exploration.counterexample() == null).isEqualTo(wakes);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void freeingRacesWithAReadThatCameFirst(boolean ordered) {
        Litmus litmus = Litmus.of(
                (machine, words) -> {
                    words.get(2);
                    store(machine, words, Y, ordered ? "ordered" : "opaque");
                    return "";
                },
                (machine, words) -> {
                    if (words.getAcquire(Y) == 1) {
                        words.discard(2, 5);
                    }
                    return "";
                });
        Exploration.Counterexample race = litmus.explore(WEAK).counterexample();
        assertThat(race == null ? "" : race.cause().getMessage())
                .matches(
                        ordered
                                ? ""
                                : "the freeing of words\\[2] by thread 1 \\(LitmusTest.java:\\d+\\) is not ordered after a plain read .* it would be if the opaque store \\(LitmusTest.java:\\d+\\) were a release");
    }

    @Test
    void aWriteRacesWithTheFreeingOfAWordThatNobodyHadTouched() {
        Litmus litmus = Litmus.of(
                (machine, words) -> {
                    words.discard(2, 5);
                    return "";
                },
                (machine, words) -> {
                    words.set(4, 1);
                    return "";
                });
        assertThat(litmus.explore(WEAK).counterexample().cause())
                .hasMessageContaining("after the freeing by thread 0")
                .hasMessageContaining("they need a lock");
    }

    @Test
    void aThreadThatNobodyJoinsIsSearchedToItsEnd() {
        for (Search search : List.of(WEAK, SC, Search.of(1, 1))) {
            Set<String> seen = new TreeSet<>();
            Exploration exploration = Explorer.explore(
                    search,
                    "orphan",
                    machine -> {
                        Words words = machine.words("words", 2);
                        machine.spawn("blocked", () -> words.awaitChange(Y, 0));
                        machine.spawn("reader", () -> seen.add(words.getOpaque(X) + "" + words.getOpaque(X)));
                        words.setOpaque(X, 1);
                    },
                    step -> {});
            assertThat(exploration.counterexample()).isNull();
            assertThat(seen).as("%s", search).containsExactly("00", "01", "11");
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "gcref.deep", matches = "true")
    void aLoopThatCannotEndIsAViolation() {
        Litmus litmus = Litmus.of((machine, words) -> {
            while (words.getOpaque(X) == 0) {
                Thread.onSpinWait();
            }
            return "";
        });
        assertThat(litmus.explore(Search.of(0, 0)).counterexample().cause())
                .hasMessageContaining("no operation finished");
    }
}
