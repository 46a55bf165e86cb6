package org.gcref.models.machine.explore;

import java.util.ArrayList;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.RunPermit;
import org.gcref.models.machine.SpareThreads;

/** Java threads that are used again by each run, since starting one costs more than a whole schedule. */
final class ThreadPool implements AutoCloseable {

    private final List<Carrier> carriers = new ArrayList<>();
    private int used;

    private static final class Carrier {
        private final RunPermit mailbox = new RunPermit();
        private final RunPermit done = new RunPermit();
        private volatile @Nullable Runnable task;

        void serve() {
            while (true) {
                mailbox.take();
                Runnable next = task;
                if (next == null) {
                    return;
                }
                try {
                    next.run();
                } finally {
                    done.give();
                }
            }
        }
    }

    /** Starts a task, which must not throw. */
    void start(Runnable task) {
        if (used == carriers.size()) {
            Carrier carrier = new Carrier();
            var unused = SpareThreads.start(carrier::serve);
            carriers.add(carrier);
        }
        Carrier carrier = carriers.get(used++);
        carrier.task = task;
        carrier.mailbox.give();
    }

    /** Waits for every task that has been started. */
    void drain() {
        for (; used > 0; used--) {
            carriers.get(used - 1).done.take();
        }
    }

    @Override
    public void close() {
        for (Carrier carrier : carriers) {
            carrier.task = null;
            carrier.mailbox.give();
        }
    }
}
