package org.gcref.models.machine.checking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.gcref.models.Fixtures;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.reference.Node;
import org.gcref.spec.HeapView;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;
import org.gcref.spec.machine.Words;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PagedMemoryTest {
    private static final int LENGTH = 5 * 1024 + 7;

    @Test
    void itBehavesAsAnArrayWithAFlagForEachWord() {
        SplittableRandom random = new SplittableRandom(Fixtures.SEED);
        PagedMemory memory = new PagedMemory(LENGTH);
        long[] words = new long[LENGTH];
        boolean[] free = new boolean[LENGTH];
        for (int step = 0; step < 3000; step++) {
            int count = random.nextInt(random.nextBoolean() ? 8 : LENGTH);
            int from = random.nextInt(LENGTH - count) & (random.nextBoolean() ? -1 : -1024);
            int to = random.nextInt(LENGTH - count) & (random.nextBoolean() ? -1 : -1024);
            long value = random.nextBoolean() ? 0 : random.nextInt(8) == 0 ? PagedMemory.POISON : random.nextLong();
            int firstFree = IntStream.range(from, from + count)
                    .filter(at -> free[at])
                    .findFirst()
                    .orElse(-1);
            assertThat(memory.firstFree(from, count)).isEqualTo(firstFree);
            int kind = random.nextInt(8);
            if (kind < 3 && firstFree < 0) {
                memory.copy(from, to, count);
                System.arraycopy(words, from, words, to, count);
                Arrays.fill(free, to, to + count, false);
            } else if (kind == 3) {
                memory.free(from, count);
                Arrays.fill(words, from, from + count, PagedMemory.POISON);
                Arrays.fill(free, from, from + count, true);
            } else if (kind < 6) {
                memory.fill(from, count, value);
                Arrays.fill(words, from, from + count, value);
                Arrays.fill(free, from, from + count, false);
            } else {
                memory.set(from, step);
                words[from] = step;
                free[from] = false;
            }
            assertThat(IntStream.range(0, LENGTH)
                            .filter(at -> memory.get(at) != words[at] || memory.isFree(at) != free[at])
                            .findFirst())
                    .as("step %d", step)
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, LENGTH, LENGTH + 1024})
    void anIndexOutsideItThrows(int index) {
        PagedMemory memory = new PagedMemory(LENGTH);
        assertThatThrownBy(() -> memory.get(index)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> memory.set(index, 1)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> memory.fill(index, 1, 0)).isInstanceOf(IndexOutOfBoundsException.class);
    }

    /** The judges pass over zero pages, whichever way the view maps its addresses, and still see each word that is wrong. */
    @ParameterizedTest
    @CsvSource({"0, 1", "0, 1024", "0, 77777", "0, 99999", "5000, 77777", "-1, 77777", "-1, 1500"})
    void oneWrongWordInAHugeObjectIsSeen(int shift, int wrong) {
        CheckingMachine machine = new CheckingMachine(0, step -> {});
        Words heap = machine.words("heap", 200_000);
        IntUnaryOperator place = address -> shift < 0 ? 199_999 - address : address + shift;
        RawHeap raw = new RawHeap(
                new HeapView() {
                    @Override
                    public long word(int address) {
                        return heap.peek(place.applyAsInt(address));
                    }

                    @Override
                    public List<Region> regions() {
                        return List.of();
                    }

                    @Override
                    public List<Mutator> mutators() {
                        return List.of();
                    }
                },
                150_000,
                machine.accessLog());
        Node node = Node.mutable(0, 100_000);
        assertThat(raw.wrongDatum(node, 1)).isEqualTo(-1);
        heap.set(place.applyAsInt(2 + wrong), 1);
        assertThat(raw.wrongDatum(node, 1)).isEqualTo(wrong);
    }
}
