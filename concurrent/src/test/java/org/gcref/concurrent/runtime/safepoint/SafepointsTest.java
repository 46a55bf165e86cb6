package org.gcref.concurrent.runtime.safepoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Task;
import org.junit.jupiter.api.Test;

class SafepointsTest {
    @Test
    void nobodyRunsWhileTheWorldIsStopped() {
        Machine machine = new HardwareMachine();
        Safepoints safepoints = new Safepoints(machine);
        AtomicInteger running = new AtomicInteger();
        AtomicInteger stops = new AtomicInteger();
        List<Task> threads = new ArrayList<>();
        for (int thread = 0; thread < 4; thread++) {
            threads.add(machine.spawn("mutator", () -> {
                for (int round = 0; round < 20_000; round++) {
                    safepoints.enter();
                    running.incrementAndGet();
                    Thread.onSpinWait();
                    running.decrementAndGet();
                    safepoints.poll();
                    if (round % 16 == 0 && safepoints.tryStop()) {
                        assertThat(running).hasValue(0);
                        stops.incrementAndGet();
                        safepoints.restart();
                    }
                    safepoints.leave();
                }
            }));
        }
        threads.forEach(Task::join);
        assertThat(stops).hasPositiveValue();
    }
}
