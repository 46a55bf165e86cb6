package org.gcref.models.machine;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Threads that outlive a run, since starting one costs more than most runs do. Each calling thread has spares of its
 * own, because a thread keeps to the cores of the one that started it. A spare inherits nothing from the run that it
 * serves: look such state up by {@link RunThread#owner}.
 */
public final class SpareThreads {
    private static final ThreadLocal<@Nullable ExecutorService> OWN = new ThreadLocal<>();

    private SpareThreads() {}

    /** Starts work at once, on a spare thread or a new one. */
    public static Future<?> start(Runnable work) {
        ExecutorService spares = OWN.get();
        if (spares == null) {
            spares = Executors.newCachedThreadPool(SpareThreads::daemon);
            OWN.set(spares);
        }
        return spares.submit(work);
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new RunThread(work, "gcref model thread", RunThread.owner());
        thread.setDaemon(true);
        return thread;
    }
}
