package org.gcref.spec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HeaderTest {
    private static final int MAX = Header.MAX_FIELDS;

    @ParameterizedTest
    @EnumSource(Kind.class)
    void countsSurviveAtTheirLimitsBesideFlagsAndElision(Kind kind) {
        for (int[] counts : new int[][] {{1, 0}, {MAX, 0}, {1, MAX}, {MAX, MAX}}) {
            long plain = Header.object(kind, counts[0], counts[1]);
            long marked = Header.withTailElided(plain) | Header.FLAGS;

            assertThat(Header.pointers(marked)).isEqualTo(counts[0]);
            assertThat(Header.dataWords(marked)).isEqualTo(counts[1]);
            assertThat(Header.extent(plain)).isEqualTo(1 + counts[0] + counts[1]);
            assertThat(Header.extent(marked)).isEqualTo(counts[0] + counts[1]);
            assertThat(Header.shape(marked)).isEqualTo(plain);
            assertThat(Stream.of(Kind.values()).filter(each -> Header.is(marked, each)))
                    .containsExactly(kind);
        }
    }

    @Test
    void oneWordHoldsTheHighestAddressAndTheLargestHole() {
        int address = Addresses.MAX_HEAP_WORDS;
        for (long header :
                new long[] {Header.indirection(address, 2 * MAX + 1), Header.forwarded(address, 2 * MAX + 1)}) {
            assertThat(Header.target(header)).isEqualTo(address);
            assertThat(Header.extent(header)).isEqualTo(2 * MAX + 1);
            assertThat(Header.isObject(header)).isFalse();
        }
        assertThat(Header.extent(Header.filler(address))).isEqualTo(address);
    }

    @Test
    void dataComesBeforePointers() {
        long header = Header.object(Kind.IMMUTABLE, 2, 3);
        assertThat(Header.dataAddress(100, 0)).isEqualTo(101);
        assertThat(Header.fieldAddress(100, header, 1)).isEqualTo(105);
    }

    @Test
    void countsAreJudgedInSixtyFourBits() {
        assertThat(Header.fits(MAX, MAX)).isTrue();
        assertThat(Header.fits(0, (1L << 32) + 1)).isFalse();
        assertThat(Header.fits(MAX + 1L, 0)).isFalse();
        assertThat(Header.fits(-1, 0)).isFalse();
    }

    @Test
    void blankMemoryIsNoHeader() {
        assertThat(Header.describe(0)).isEqualTo("the word 0x0");
    }
}
