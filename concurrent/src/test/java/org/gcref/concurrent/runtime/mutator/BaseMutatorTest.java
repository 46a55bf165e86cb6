package org.gcref.concurrent.runtime.mutator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.concurrent.collectors.cheney.CheneyCollector;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Kind;
import org.gcref.spec.MisuseException;
import org.gcref.spec.Mutator;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.HardwareMachine;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Misuse never gets past the reference to a collector, so a mutator's own refusals are tested here. */
class BaseMutatorTest {
    private static final int EMPTY = 0;
    private static final int CONSTANT = 1;
    private static final int BOX = 2;
    private static final int THUNK = 3;

    static Stream<Consumer<Mutator>> misuses() {
        return Stream.of(
                mutator -> mutator.load(EMPTY, EMPTY, 0),
                mutator -> mutator.load(EMPTY, BOX, 1),
                mutator -> mutator.load(EMPTY, BOX, -1),
                mutator -> mutator.loadData(BOX, 1),
                mutator -> mutator.store(CONSTANT, 0, BOX),
                mutator -> mutator.store(BOX, 1, BOX),
                mutator -> mutator.storeData(THUNK, 0, 9),
                mutator -> mutator.storeData(BOX, -1, 9),
                mutator -> mutator.update(BOX, CONSTANT),
                mutator -> mutator.update(THUNK, EMPTY),
                mutator -> mutator.update(THUNK, THUNK));
    }

    @ParameterizedTest
    @MethodSource("misuses")
    void misuseIsRefusedAndChangesNothing(Consumer<Mutator> misuse) {
        try (Heap heap = new CheneyCollector().open(new HardwareMachine(), 64, Settings.DEFAULTS, HeapObserver.NONE);
                Mutator mutator = heap.attach(4)) {
            mutator.allocate(CONSTANT, Kind.IMMUTABLE, new int[] {EMPTY}, new long[] {1});
            mutator.allocateMutable(BOX, 1, 1);
            mutator.allocate(THUNK, Kind.THUNK, new int[] {BOX}, new long[] {2});
            long[] before = words(heap);

            assertThatThrownBy(() -> misuse.accept(mutator)).isInstanceOf(MisuseException.class);

            assertThat(words(heap)).isEqualTo(before);
            mutator.update(THUNK, BOX);
            assertThat(mutator.same(THUNK, BOX)).isTrue();
        }
    }

    private static long[] words(Heap heap) {
        return IntStream.rangeClosed(1, 64).mapToLong(heap.view()::word).toArray();
    }
}
