package org.gcref.models.sequential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.models.machine.checking.CheckingMachine;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.HeapView;
import org.gcref.spec.InvariantViolation;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What the sequential collectors tell the checking machine: their monitors can fail, and what they free is poisoned.
 */
class MonitorsTest {
    private static final long MARK = Long.lowestOneBit(Header.FLAGS);

    /**
     * Collects a 40-word heap with a dead word at 1 and a live pair at 2, which points to itself. One word is
     * overwritten at a step.
     */
    private static Heap collect(String collector, Scope scope, String step, int address, long word) {
        List<Words> heaps = new ArrayList<>();
        CheckingMachine real = new CheckingMachine(0, announced -> {
            if (announced.equals(step)) {
                heaps.get(0).set(address, word);
            }
        });
        Machine machine = (Machine) Proxy.newProxyInstance(
                Machine.class.getClassLoader(), new Class<?>[] {Machine.class}, (self, method, arguments) -> {
                    try {
                        Object result = method.invoke(real, arguments);
                        if (result instanceof Words words && arguments[0].equals("heap")) {
                            heaps.add(words);
                        }
                        return result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
        Heap heap = Fixtures.subject(collector).collector().open(machine, 40, Settings.DEFAULTS, HeapObserver.NONE);
        Mutator mutator = heap.attach(1);
        mutator.allocateMutable(0, 0, 0);
        mutator.allocateMutable(0, 2, 0);
        mutator.store(0, 0, 0);
        mutator.collect(scope);
        return heap;
    }

    static Stream<Arguments> damage() {
        long pair = Header.object(Kind.MUTABLE, 2, 0);
        return Stream.of(
                Arguments.of("compact", "compact.marked", 4, 1, "field 1 of the object at 2 (mutable 2 0) holds 0x1"),
                Arguments.of("compact", "compact.marked", 4, 5, "holds 0x5, which is no live object"),
                Arguments.of("compact", "compact.slid", 1, pair | MARK, "the header at 1 is still marked"),
                Arguments.of("compact", "compact.slid", 1, Header.filler(3), "the header at 1 is a filler"),
                Arguments.of("compact", "compact.slid", 3, 3, "field 1 of the object at 1"),
                Arguments.of(
                        "tail-compact",
                        "semispaces.collect",
                        2,
                        Header.object(Kind.IMMUTABLE, 19, 0),
                        "could grow to 21 words, but to-space has 20"));
    }

    @ParameterizedTest
    @MethodSource("damage")
    void aMonitorSeesDamage(String collector, String step, int address, long word, String message) {
        assertThatThrownBy(() -> collect(collector, Scope.FULL, step, address, word))
                .isInstanceOf(InvariantViolation.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource({"cheney, FULL", "compact, FULL", "appel, MINOR", "appel, FULL"})
    void allButTheSurvivorsIsPoisoned(String collector, Scope scope) {
        HeapView view = collect(collector, scope, "", 0, 0).view();
        long poison = view.word(Addresses.NULL);
        assertThat(IntStream.rangeClosed(1, 40).filter(address -> view.word(address) != poison))
                .hasSize(3);
    }
}
