package org.gcref.spec.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HardwareMachineTest {
    private final Machine machine = new HardwareMachine();
    private final Words words = machine.words("words", 4);
    private final Signal signal = machine.signal("signal");

    @Test
    void twoThreadsTakeTurnsWithoutLosingAWake() {
        List<Task> players = new ArrayList<>();
        for (int parity : new int[] {0, 1}) {
            players.add(machine.spawn("player", () -> {
                for (int turn = 0; turn < 20_000; turn++) {
                    signal.await(() -> words.getAcquire(0) % 2 == parity);
                    words.setRelease(0, words.get(0) + 1);
                    signal.wake();
                }
            }));
        }
        players.forEach(Task::join);
        assertThat(words.get(0)).isEqualTo(40_000);
    }

    @Test
    void aThreadThatThrowsEndsTheOthersWaits() {
        RuntimeException cause = new IllegalStateException("broken");
        machine.spawn("thrower", () -> {
            throw cause;
        });
        assertThatThrownBy(() -> signal.await(() -> false))
                .isInstanceOf(HaltedException.class)
                .cause()
                .isSameAs(cause);
    }

    @Test
    void aCopyMayOverlap() {
        IntStream.range(0, 4).forEach(index -> words.set(index, index));
        words.copy(0, 1, 3);
        assertThat(IntStream.range(0, 4).mapToLong(words::get)).containsExactly(0L, 0L, 1L, 2L);
    }
}
