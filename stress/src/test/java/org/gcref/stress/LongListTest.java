package org.gcref.stress;

import static org.assertj.core.api.Assertions.assertThat;

import org.gcref.models.judge.Census;
import org.gcref.models.judge.Subject;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A list on which recursion, in a collector or a judge, would overflow the stack. */
class LongListTest {
    @ParameterizedTest
    @MethodSource("org.gcref.stress.LargeHeapsTest#subjects")
    void tenMillionCells(Subject subject) {
        // A tenth to spare: in a heap that it filled to the word, a nursery would halve dozens of times.
        Census census = LargeHeapsTest.run(subject, 22_000_000, "repeat 10000000; list = immutable list; end; collect");
        assertThat(census.liveObjects()).isEqualTo(10_000_000);
    }
}
