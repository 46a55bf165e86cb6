package org.gcref.stress;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.gcref.concurrent.collectors.localheaps.LocalHeapsCollector;
import org.gcref.concurrent.collectors.parallel.ParallelCollector;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.HardwareMachine;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Pinned objects share blocks. The guarantees promise only the worst case, so the judges cannot ask for this. */
class PinnedObjectsTest {
    private static final int LIST = 0;
    private static final int NEW = 1;

    static Stream<Subject> subjects() {
        return Stream.of(new Subject(new ParallelCollector()), new Subject(new LocalHeapsCollector()));
    }

    /** Keeps a list of pinned objects in a heap of twice their size, and does something after making each. */
    private static void fillHalf(Subject subject, int objects, int words, Between between) {
        try (Heap heap = subject.collector()
                        .open(new HardwareMachine(), 2 * objects * words, subject.settings(), HeapObserver.NONE);
                Mutator mutator = heap.attach(2)) {
            int[] addresses = new int[objects];
            for (int object = 0; object < objects; object++) {
                assertThat(mutator.allocatePinned(NEW, 1, words - 2)).isTrue();
                addresses[object] = mutator.peek(NEW);
                mutator.store(NEW, 0, LIST);
                mutator.copy(LIST, NEW);
                between.run(mutator, object);
            }
            mutator.collect(Scope.FULL);
            int[] found = new int[objects];
            for (int object = objects - 1; object >= 0; object--) {
                found[object] = mutator.peek(LIST);
                mutator.load(LIST, LIST, 0);
            }
            assertThat(found).isEqualTo(addresses);
        }
    }

    private interface Between {
        void run(Mutator mutator, int object);
    }

    @ParameterizedTest
    @MethodSource("subjects")
    void aHundredThousandSmallOnesFitInTwiceTheirSize(Subject subject) {
        fillHalf(subject, 100_000, 2, (mutator, object) -> {});
    }

    /** Movable objects of this size count as large, and have a block of 1,024 words each. */
    @ParameterizedTest
    @MethodSource("subjects")
    void soDoThoseOfOverAQuarterOfABlock(Subject subject) {
        fillHalf(subject, 1000, 300, (mutator, object) -> {});
    }

    @ParameterizedTest
    @MethodSource("subjects")
    void theHolesOfDeadNeighboursAreFilledAgain(Subject subject) {
        fillHalf(subject, 20_000, 4, (mutator, object) -> {
            for (int dead = 0; dead < 5; dead++) {
                assertThat(mutator.allocatePinned(NEW, 0, 3)).isTrue();
            }
        });
    }

    @ParameterizedTest
    @MethodSource("subjects")
    void aCollectionDoesNotCloseTheBlockThatIsBeingFilled(Subject subject) {
        fillHalf(subject, 400, 40, (mutator, object) -> mutator.collect(object % 2 == 0 ? Scope.MINOR : Scope.FULL));
    }
}
