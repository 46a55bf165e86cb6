package org.gcref.models.sequential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gcref.reference.ReferenceCollector;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Kind;
import org.gcref.spec.MisuseException;
import org.gcref.spec.Mutator;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.HardwareMachine;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The judges refuse misuse before a collector sees it, so the reference's own refusals are tried here. */
class MisuseTest {
    private static final int MUTABLE = 0;
    private static final int IMMUTABLE = 1;

    static Stream<Consumer<Mutator>> misuses() {
        return Stream.of(
                mutator -> mutator.store(MUTABLE, 1, MUTABLE),
                mutator -> mutator.store(IMMUTABLE, 0, MUTABLE),
                mutator -> mutator.storeData(IMMUTABLE, 0, 1),
                mutator -> mutator.update(IMMUTABLE, MUTABLE),
                mutator -> mutator.allocateWeak(2, IMMUTABLE, MUTABLE),
                mutator -> mutator.addFinaliser(IMMUTABLE, 1),
                mutator -> mutator.freeStable(1));
    }

    @ParameterizedTest
    @MethodSource("misuses")
    void theReferenceRefuses(Consumer<Mutator> misuse) {
        Mutator mutator = new ReferenceCollector()
                .open(new HardwareMachine(), 64, Settings.DEFAULTS, HeapObserver.NONE)
                .attach(3);
        mutator.allocateMutable(MUTABLE, 1, 1);
        mutator.allocate(IMMUTABLE, Kind.IMMUTABLE, new int[] {MUTABLE}, new long[1]);
        assertThatThrownBy(() -> misuse.accept(mutator)).isInstanceOf(MisuseException.class);
        assertThat(mutator.slots()).isEqualTo(3);
    }
}
