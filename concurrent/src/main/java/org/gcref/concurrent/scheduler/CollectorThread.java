package org.gcref.concurrent.scheduler;

import java.util.Optional;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Task;
import org.gcref.spec.machine.Words;

/** The collector's thread. It starts when the first cycle falls due, and sleeps between cycles. */
public final class CollectorThread {
    private static final int REQUESTED = 0;
    private static final int DISMISSED = 1;

    private final Machine machine;
    private final Words state;
    private final Signal wanted;
    private final Cell<Optional<Task>> thread;

    public CollectorThread(Machine machine) {
        this.machine = machine;
        state = machine.words("daemon", 2);
        wanted = machine.signal("a cycle to run");
        thread = machine.cell("daemon.thread", Optional.empty());
    }

    /**
     * Has the thread run {@code work} until the request is {@linkplain #satisfy satisfied}. The caller must be running.
     */
    public void request(Runnable work) {
        // One caller wins, and no stop can satisfy the request before it has started the thread.
        if (!isRequested() && state.compareAndSet(REQUESTED, 0, 1)) {
            if (thread.get().isEmpty()) {
                thread.set(Optional.of(machine.spawn("collector", () -> serve(work))));
            }
            wanted.wake();
        }
    }

    public boolean isRequested() {
        return state.getOpaque(REQUESTED) != 0;
    }

    /** A cycle has ended, on whatever thread. The world must be stopped. */
    public void satisfy() {
        state.setOpaque(REQUESTED, 0);
    }

    private void serve(Runnable work) {
        while (true) {
            wanted.await(() -> isRequested() || state.getOpaque(DISMISSED) != 0);
            if (state.getOpaque(DISMISSED) != 0) {
                return;
            }
            work.run();
        }
    }

    /** Lets the cycle in hand end, and then ends the thread. */
    public void shutDown() {
        Halts.unlessHalted(() -> thread.get().ifPresent(task -> {
            state.setOpaque(DISMISSED, 1);
            wanted.wake();
            task.join();
        }));
    }
}
