package org.gcref.stress;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.gcref.models.harness.gate.Registry;
import org.gcref.models.machine.checking.CheckingMachine;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.HeapSize;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Programs on which a collector could easily be quadratic. Work is counted in accesses, so it is the same on every
 * machine.
 */
class LinearWorkTest {
    private static final int[] NO_FIELDS = {};
    private static final long[] NO_DATA = {};

    /** A program of some size, with five slots. */
    private interface Sized {
        void run(Mutator mutator, int size, Runnable step);
    }

    private static Subject subject(String name) {
        return Registry.load("").stream()
                .filter(collector -> collector.name().equals(name))
                .map(Subject::new)
                .findFirst()
                .orElseThrow();
    }

    private static long accesses(Subject subject, int size, int wordsEach, Sized program) {
        CheckingMachine machine = new CheckingMachine(1, step -> {});
        Subject alone = subject.withOneWorker().with("mode", "stop-the-world");
        AtomicLong total = new AtomicLong();
        Runnable step = () -> {
            total.addAndGet(machine.accesses());
            machine.progress();
        };
        int words = HeapSize.holding(alone.guarantees(), (long) wordsEach * size);
        try (Heap heap = alone.collector().open(machine, words, alone.settings(), HeapObserver.NONE);
                Mutator mutator = heap.attach(5)) {
            program.run(mutator, size, step);
            step.run();
        }
        return total.get();
    }

    /** Ten times the size would be a hundred times the work. */
    private static void assertLinear(Subject subject, int size, int wordsEach, Sized program) {
        assertThat((double) accesses(subject, 10 * size, wordsEach, program)
                        / accesses(subject, size, wordsEach, program))
                .isBetween(5.0, 14.0);
    }

    /** The reference collector has no words to count. */
    static Stream<Subject> optimised() {
        return Registry.load("").stream()
                .map(Subject::new)
                .filter(subject -> subject.guarantees().threads());
    }

    /** Each key is kept by the value of the weak pointer that was made next. */
    @ParameterizedTest
    @MethodSource("optimised")
    void aChainOfEphemeronsInTheWorstOrder(Subject subject) {
        assertLinear(subject, 2000, 16, (mutator, size, step) -> {
            mutator.allocateMutable(0, 0, 0);
            for (int link = 0; link < size; link++, step.run()) {
                mutator.allocateMutable(1, 0, 0);
                mutator.allocateWeak(2, 1, 0);
                mutator.allocate(3, Kind.IMMUTABLE, new int[] {2, 3}, NO_DATA);
                mutator.copy(0, 1);
            }
            mutator.collect(Scope.FULL);
        });
    }

    /** They are filed again in the order of their places in the old table, and here keep their addresses. */
    @Test
    void hashesOfObjectsThatDoNotMove() {
        assertLinear(subject("compact"), 3000, 8, (mutator, size, step) -> {
            for (int cell = 0; cell < size; cell++, step.run()) {
                mutator.allocate(0, Kind.MUTABLE, new int[] {0}, new long[1]);
                mutator.identityHash(0);
            }
            mutator.collect(Scope.FULL);
        });
    }

    @Test
    void keysAlongOneChainOfIndirections() {
        assertLinear(subject("cheney"), 500, 16, (mutator, size, step) -> {
            mutator.allocate(0, Kind.THUNK, NO_FIELDS, NO_DATA);
            for (int link = 0; link < size; link++, step.run()) {
                mutator.allocateWeak(2, 0, Mutator.NULL);
                mutator.allocate(3, Kind.IMMUTABLE, new int[] {2, 3}, NO_DATA);
                mutator.allocate(1, Kind.THUNK, NO_FIELDS, NO_DATA);
                mutator.update(0, 1);
                mutator.copy(0, 1);
            }
            mutator.collect(Scope.FULL);
        });
    }

    @Test
    void aLocalHeapFullOfLiveMutableObjects() {
        assertLinear(
                subject("local-heaps").with("nursery-words", "256").with("block-words", "64"),
                3000,
                8,
                (mutator, size, step) -> {
                    for (int cell = 0; cell < size; cell++, step.run()) {
                        mutator.allocate(0, Kind.MUTABLE, new int[] {0}, NO_DATA);
                    }
                });
    }

    @Test
    void sparksOfManyMutatorsThatHaveDetached() {
        assertLinear(subject("cheney"), 200, 8, (mutator, size, step) -> {
            mutator.allocateMutable(0, 0, 0);
            for (int round = 0; round < size; round++, step.run()) {
                try (Mutator maker = mutator.fork()) {
                    maker.resume();
                    maker.spark(0);
                }
                mutator.takeSpark(1);
            }
        });
    }

    @Test
    void stablePointersIntoOneChainOfIndirections() {
        assertLinear(subject("parallel").with("duplicate-immutables", "true"), 500, 16, (mutator, size, step) -> {
            mutator.allocate(0, Kind.THUNK, NO_FIELDS, NO_DATA);
            for (int link = 0; link < size; link++, step.run()) {
                mutator.makeStable(0);
                mutator.allocate(1, Kind.THUNK, NO_FIELDS, NO_DATA);
                mutator.update(0, 1);
                mutator.copy(0, 1);
            }
            mutator.collect(Scope.FULL);
        });
    }

    @Test
    void largeObjectsInAHeapOfSmallHoles() {
        assertLinear(subject("mostly-parallel").with("page-words", "8"), 300, 64, (mutator, size, step) -> {
            for (int hole = 0; hole < size; hole++, step.run()) {
                mutator.allocate(0, Kind.IMMUTABLE, new int[] {0}, new long[6]);
                mutator.allocate(1, Kind.IMMUTABLE, new int[] {1}, new long[6]);
            }
            mutator.copy(1, Mutator.NULL);
            mutator.collect(Scope.FULL);
            for (int large = 0; large < size; large++, step.run()) {
                mutator.allocateMutable(1, 0, 15);
            }
        });
    }
}
