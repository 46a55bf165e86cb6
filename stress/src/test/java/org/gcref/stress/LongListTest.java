package org.gcref.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.FutureTask;
import org.gcref.models.oracle.Subject;
import org.gcref.models.oracle.heap.Census;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A list on which recursion, in a collector or a judge, would overflow the stack. */
class LongListTest {
    private static final int CELLS = Boolean.getBoolean("gcref.deep") ? 10_000_000 : 100_000;

    private static int recurse(int depth) {
        return depth == 0 ? 0 : 1 + recurse(depth - 1);
    }

    @Test
    void theSmallestFramesOverflowTheStackOfANewThread() {
        FutureTask<Integer> task = new FutureTask<>(() -> recurse(CELLS));
        new Thread(task).start();
        assertThatThrownBy(task::get).hasCauseInstanceOf(StackOverflowError.class);
    }

    @ParameterizedTest
    @MethodSource("org.gcref.stress.LargeHeapsTest#subjects")
    void nothingRecursesOnAList(Subject subject) {
        // A tenth to spare: in a heap that it filled to the word, a nursery would halve dozens of times.
        Census census = LargeHeapsTest.run(
                subject, CELLS * 22L / 10, "repeat " + CELLS + "; list = immutable list; end; collect");
        assertThat(census.liveObjects()).isEqualTo(CELLS);
    }
}
