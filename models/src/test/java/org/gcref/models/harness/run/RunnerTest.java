package org.gcref.models.harness.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gcref.models.Fixtures;
import org.gcref.models.oracle.CheckedMutator;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.OutOfRoom;
import org.gcref.models.program.Program;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Invariant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Trials that run side by side still count in their order. */
class RunnerTest {
    private static final Subject REFERENCE = Fixtures.subject("reference");

    private static Supplier<Trial<Scenario>> trial(String text) {
        return () -> new Trial<>(REFERENCE, Fixtures.scenario("heap 64;" + text));
    }

    static Stream<Supplier<Trial<Scenario>>> quickEndings() {
        return Stream.of(trial("collect; expect live 2"), trial("x = thunk; y = x.0"), () -> {
            throw new IllegalStateException("no trial");
        });
    }

    @ParameterizedTest
    @MethodSource("quickEndings")
    void aSlowFailureWinsOverALaterQuickOne(Supplier<Trial<Scenario>> later) {
        List<Long> passed = new ArrayList<>();
        List<Supplier<Trial<Scenario>>> trials = List.of(
                trial("repeat 300; collect; end"),
                trial("collect"),
                trial("repeat 3000; collect; end; collect; expect live 1"),
                later);
        assertThat(new Runner()
                        .firstFailure(trials.iterator(), outcome -> passed.add(outcome.collections()))
                        .orElseThrow()
                        .outcome()
                        .failure())
                .hasToString("expected live 1, but found 0");
        assertThat(passed).containsExactly(300L, 1L);
    }

    @Test
    void anErrorInListingTheTrialsIsNoPass() {
        Iterator<Supplier<Trial<Scenario>>> trials = Stream.of(1, 0)
                .map(divisor -> trial("repeat " + 1 / divisor + "; collect; end"))
                .iterator();
        assertThatThrownBy(() -> new Runner().firstFailure(trials, outcome -> {}))
                .isInstanceOf(ArithmeticException.class);
    }

    @Test
    void aHangAfterAFairRefusalIsStillAHang() {
        Program program = new Program() {
            @Override
            public int heapWords() {
                return 64;
            }

            @Override
            public int slots() {
                return 1;
            }

            @Override
            public String slotName(int slot) {
                return "x";
            }

            @Override
            public boolean mayEndEarly() {
                return true;
            }

            @Override
            public void run(CheckedMutator main) {
                try {
                    main.heap().runThreads(main, List.of(thread -> {
                        throw new OutOfRoom("refused");
                    }));
                } finally {
                    while (!Thread.currentThread().isInterrupted()) {
                        LockSupport.park();
                    }
                }
            }
        };
        assertThat(new Runner(Duration.ofSeconds(1), Probe.NONE)
                        .run(new Trial<>(REFERENCE, program))
                        .failure()
                        .invariant())
                .isEqualTo(Invariant.TERMINATES);
    }
}
