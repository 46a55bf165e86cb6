package org.gcref.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;
import org.junit.jupiter.api.Test;

/** The words that the reference spells out. */
class ReferenceHeapTest {
    private final ReferenceHeap heap = new ReferenceHeap(100, HeapObserver.NONE);

    /** A blank object of three data words and a pointer to the next, and one of two data words that has been stored to. */
    ReferenceHeapTest() {
        Mutator mutator = heap.attach(2);
        mutator.allocateMutable(0, 1, 3);
        mutator.allocateMutable(1, 0, 2);
        mutator.store(0, 0, 1);
        mutator.storeData(1, 1, 7);
    }

    @Test
    void wordsMayBeReadInAnyOrder() {
        assertThat(IntStream.of(7, 0, 5, 4, 6, 1).mapToLong(word -> heap.word(Addresses.BASE + word)))
                .containsExactly(
                        7L,
                        Header.object(Kind.MUTABLE, 1, 3),
                        Header.object(Kind.MUTABLE, 0, 2),
                        Addresses.BASE + 5L,
                        0L,
                        0L);
        assertThatThrownBy(() -> heap.word(Addresses.BASE + 8)).isInstanceOf(IndexOutOfBoundsException.class);
    }

    @Test
    void onlyDataThatWasNeverStoredToCountsAsZeros() {
        assertThat(IntStream.range(0, 8).map(word -> heap.zerosAfter(Addresses.BASE + word)))
                .containsExactly(3, 2, 1, 0, 0, 0, 0, 0);
    }
}
