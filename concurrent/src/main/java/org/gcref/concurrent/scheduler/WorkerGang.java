package org.gcref.concurrent.scheduler;

import java.util.function.IntConsumer;
import org.gcref.concurrent.util.ImmutableList;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Task;
import org.gcref.spec.machine.Words;

/** The worker threads, which sleep between collections. The thread that asks for a collection is worker 0. */
public final class WorkerGang {
    private static final int ROUND = 0;
    private static final int BUSY = 1;
    private static final long DISMISSED = -1;

    private final IntConsumer work;
    private final Words state;
    private final Signal started;
    private final Signal finished;
    private final ImmutableList<Task> helpers;

    public WorkerGang(Machine machine, int workers, IntConsumer work) {
        this.work = work;
        Words words = machine.words("crew", 2);
        Signal start = machine.signal("a collection");
        Signal finish = machine.signal("all workers done");
        state = words;
        started = start;
        finished = finish;
        helpers = ImmutableList.of(
                workers - 1,
                index -> machine.spawn(
                        "worker " + (index + 1), () -> serve(words, start, finish, () -> work.accept(index + 1))));
    }

    private static void serve(Words state, Signal started, Signal finished, Runnable work) {
        for (long round = 0; ; round++) {
            long done = round;
            // Acquire: pairs with the release in run, so the worker sees the stopped heap.
            started.await(() -> state.getAcquire(ROUND) != done);
            if (state.getOpaque(ROUND) == DISMISSED) {
                return;
            }
            work.run();
            if (state.getAndAdd(BUSY, -1) == 1) {
                finished.wake();
            }
        }
    }

    /** Runs the work on every worker, and returns when all have left it. If one throws, the machine halts. */
    public void run() {
        state.set(BUSY, helpers.size());
        state.setRelease(ROUND, state.get(ROUND) + 1);
        started.wake();
        work.accept(0);
        // Acquire: pairs with the add in serve, so this thread sees all that the workers wrote.
        finished.await(() -> state.getAcquire(BUSY) == 0);
    }

    /** Ends the threads, and waits for them. After a halt they are ending already. */
    public void shutDown() {
        Halts.unlessHalted(() -> {
            state.setOpaque(ROUND, DISMISSED);
            started.wake();
        });
        helpers.list().forEach(helper -> Halts.unlessHalted(helper::join));
    }
}
