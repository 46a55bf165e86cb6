package org.gcref.models.proofs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gcref.models.machine.explore.Exploration;
import org.gcref.models.machine.explore.Explorer;
import org.gcref.models.machine.explore.Search;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Task;
import org.gcref.spec.machine.Words;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The proofs' memory and the explorer's give the same outcomes for litmus tests. A test is threads parted by {@code /}. An
 * access is R, W or U (add), its word, its value unless it reads, and o, a (acquire or release) or v; F is a full fence.
 */
@Execution(ExecutionMode.CONCURRENT)
class MemoryModelTest {
    /** Enough for three stores to a word after its first, in any order. */
    private static final int TIMES = 4;

    private record Access(int thread, char kind, int word, int value, char mode) {
        boolean reads() {
            return kind == 'R' || kind == 'U';
        }
    }

    private static List<Access> parse(String test) {
        List<Access> accesses = new ArrayList<>();
        String[] threads = test.split(" / ", -1);
        for (int thread = 0; thread < threads.length; thread++) {
            for (String text : threads[thread].split(" ", -1)) {
                accesses.add(new Access(
                        thread,
                        text.charAt(0),
                        text.contains("y") ? 1 : 0,
                        text.length() == 4 ? text.charAt(2) - '0' : 0,
                        text.charAt(text.length() - 1)));
            }
        }
        return accesses;
    }

    /** What is read, in the order written, and then each word's last value. */
    private static Set<String> explored(List<Access> accesses) {
        Set<String> outcomes = new TreeSet<>();
        Exploration search = Explorer.explore(
                Search.of(Search.ALL, Search.ALL),
                "litmus",
                machine -> {
                    Words words = machine.words("words", 2);
                    String[] read = new String[accesses.size()];
                    IntStream.rangeClosed(0, accesses.get(accesses.size() - 1).thread())
                            .mapToObj(thread -> machine.spawn(
                                    "thread",
                                    () -> IntStream.range(0, read.length)
                                            .filter(index -> accesses.get(index).thread() == thread)
                                            .forEach(index ->
                                                    read[index] = perform(machine, words, accesses.get(index)))))
                            .toList()
                            .forEach(Task::join);
                    outcomes.add(String.join("", read) + words.get(0) + words.get(1));
                },
                step -> {});
        assertThat(search.finished()).isTrue();
        return outcomes;
    }

    private static String perform(Machine machine, Words words, Access access) {
        switch ("" + access.kind() + access.mode()) {
            case "Wo" -> words.setOpaque(access.word(), access.value());
            case "Wa" -> words.setRelease(access.word(), access.value());
            case "Wv" -> words.setVolatile(access.word(), access.value());
            case "FF" -> machine.fullFence();
            default -> {
                return ""
                        + (access.kind() == 'U'
                                ? words.getAndAdd(access.word(), access.value())
                                : access.mode() == 'o'
                                        ? words.getOpaque(access.word())
                                        : access.mode() == 'a'
                                                ? words.getAcquire(access.word())
                                                : words.getVolatile(access.word()));
            }
        }
        return "";
    }

    /** The same from the model, in which access {@code i} takes the memory from number {@code at<i>} to the next. */
    private static Set<String> modelled(List<Access> accesses) {
        int count = accesses.size();
        StringBuilder text = new StringBuilder("(assert (and (fresh-memory m0) (= 0 (value 0 0) (value 1 0))))");
        List<String> results = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            text.insert(
                    0,
                    "(declare-const m%d Memory) (declare-const at%2$d Int) (declare-const read%2$d Int)"
                            .formatted(index + 1, index));
            text.append(constraints(accesses, index));
            results.addAll(accesses.get(index).reads() ? List.of("read" + index) : List.of());
        }
        results.addAll(List.of("(latest m" + count + " 0)", "(latest m" + count + " 1)"));
        Finite finite =
                new Finite(Map.of("Thread", accesses.get(count - 1).thread() + 1, "Word", 2, "Time", TIMES), false);
        String memory = Model.of("litmus", "(declare-sort Thread 0) (declare-sort Word 0) (include memory)")
                .theory();
        Set<String> outcomes = new TreeSet<>();
        try (Z3 z3 = new Z3(finite.rewrite(memory + "(declare-const m0 Memory)" + text))) {
            while (z3.ask("(check-sat)").equals("sat")) {
                List<String> values = results.stream()
                        .map(result -> z3.ask("(eval " + result + " :completion true)"))
                        .toList();
                outcomes.add(String.join("", values));
                z3.ask(IntStream.range(0, values.size())
                        .mapToObj(index -> "(distinct " + results.get(index) + " " + values.get(index) + ")")
                        .collect(Collectors.joining(" ", "(assert (or ", "))")));
            }
            assertThat(z3.ask("(check-sat)")).isEqualTo("unsat");
        }
        return outcomes;
    }

    private static String constraints(List<Access> accesses, int index) {
        Access access = accesses.get(index);
        StringBuilder text = new StringBuilder("(assert (< -1 at%d %d))".formatted(index, accesses.size()));
        for (int other = 0; other < index; other++) {
            text.append("(assert (%s at%d at%d))"
                    .formatted(accesses.get(other).thread() == access.thread() ? "<" : "distinct", other, index));
        }
        String operation = switch (access.kind()) {
            case 'R' -> "(memory.read a b %d %s %d)";
            case 'W' -> "(memory.write a b %d %s %d %d)";
            case 'U' -> "(memory.update a b %d %s %d (+ (value-read b) %d))";
            default -> "(memory.fence a b %d %s)";
        };
        Mode mode = access.mode() == 'o' ? Mode.OPAQUE : access.mode() == 'a' ? Mode.ORDERED : Mode.VOLATILE;
        for (int place = 0; place < accesses.size(); place++) {
            text.append(
                    "(assert (=> (= at%d %d) (let ((a m%2$d) (b m%d)) (and %s (= read%1$d (value-read b)) (< (time-read b) %d) (< (time-written b) %5$d)))))"
                            .formatted(
                                    index,
                                    place,
                                    place + 1,
                                    operation.formatted(access.thread(), mode, access.word(), access.value()),
                                    TIMES));
        }
        return text.toString();
    }

    @ParameterizedTest
    @CsvSource({
        "store buffering, Wx1a Rya / Wy1a Rxa",
        "store buffering with fences, Wx1o F Ryo / Wy1o F Rxo",
        "store buffering with one fence, Wx1o F Ryo / Wy1a Rxa",
        "volatile store buffering, Wx1v Ryv / Wy1v Rxv",
        "half-volatile store buffering, Wx1v Ryv / Wy1a Rxa",
        "message passing, Wx1o Wy1a / Rya Rxo",
        "message passing without the release, Wx1o Wy1o / Rya Rxo",
        "message passing without the acquire, Wx1o Wy1a / Ryo Rxo",
        "a release sequence, Wx1o Wy1a / Uy2v / Rya Rxo",
        "coherence, Wx1o Wx2o / Rxo Rxo",
        "load buffering, Ryo Wx1o / Rxo Wy1o",
        "2+2W, Wx1a Wy2a / Wy1a Wx2a",
        "S, Wx2o Wy1o / Ryo Wx1o",
        "an update before an earlier store, Wx1a Ryv / Wy1v Ux2v",
        "independent reads of independent writes, Wx1a / Wy1a / Rxa Rya / Rya Rxa",
        "the same when volatile, Wx1v / Wy1v / Rxv Ryv / Ryv Rxv"
    })
    void theOutcomesAreTheExplorers(String name, String test) {
        assertThat(modelled(parse(test))).as(name).isEqualTo(explored(parse(test)));
    }

    /** Fences and volatile accesses do not order each other here, which only gives the proofs more to rule out. */
    @Test
    void aFenceBesideVolatileAccessesAllowsMore() {
        List<Access> test = parse("Wx1o F Ryo / Wy1v Rxv");
        assertThat(modelled(test)).containsAll(explored(test)).contains("0011");
    }

    /** The documented gap: volatile accesses take effect in the order in which they run, and in RC11 they need not. */
    @Test
    void volatileAccessesAreOrderedAsTheyRun() {
        List<Access> test = parse("Wx1v Wy1a / Uy1v / Wy3v Rxv");
        assertThat(explored(test)).containsAll(modelled(test)).contains("1013");
        assertThat(modelled(test)).doesNotContain("1013");
    }
}
