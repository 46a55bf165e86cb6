package org.gcref.models.external;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.checkerframework.checker.nullness.qual.MonotonicNonNull;
import org.gcref.models.program.BadInput;

/** The processes of one command. Each serves one heap at a time, and none outlives this. */
final class AdapterPool implements AutoCloseable {
    private static final Duration HURRIED = Duration.ofMillis(800);

    private final List<String> command;
    private final Duration patience;
    private final Set<AdapterProcess> running = ConcurrentHashMap.newKeySet();
    private final Queue<AdapterProcess> idle = new ConcurrentLinkedQueue<>();

    /**
     * The last that each thread took. A run that fails does not close its heap, so its process ends when the thread
     * takes another.
     */
    private final Map<Thread, AdapterProcess> taken = new ConcurrentHashMap<>();

    private final ExecutorService pumps = Executors.newCachedThreadPool(AdapterPool::daemon);

    /**
     * A process inherits the cores of the thread that starts it. This one comes from the first handshake, and has them
     * all.
     */
    private final ExecutorService starter = Executors.newSingleThreadExecutor(AdapterPool::daemon);

    private volatile boolean hurried;
    private volatile @MonotonicNonNull Handshake handshake;
    private boolean closed;

    AdapterPool(List<String> command, Duration patience) {
        this.command = command;
        this.patience = patience;
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "gcref pipe");
        thread.setDaemon(true);
        return thread;
    }

    Handshake handshake() {
        Handshake known = handshake;
        if (known == null) {
            AdapterProcess first = start();
            known = Handshake.read(first, patience);
            handshake = known;
            first.noteDescendants();
            idle.add(first);
        }
        return known;
    }

    private synchronized AdapterProcess start() {
        if (closed) {
            throw new BadInput("gcref: the command has been stopped");
        }
        try {
            AdapterProcess child = CompletableFuture.supplyAsync(() -> new AdapterProcess(command, pumps), starter)
                    .join();
            running.add(child);
            return child;
        } catch (CompletionException e) {
            throw e.getCause() instanceof BadInput cause ? cause : e;
        }
    }

    /** A process that is ready for a new heap. */
    AdapterProcess take() {
        Optional.ofNullable(taken.remove(Thread.currentThread())).ifPresent(this::end);
        AdapterProcess reused = idle.poll();
        AdapterProcess child = reused != null ? reused : start();
        taken.put(Thread.currentThread(), child);
        if (reused == null) {
            Handshake.read(child, patience);
            child.noteDescendants();
        }
        return child;
    }

    /** Takes back a process whose heap has passed. */
    void giveBack(AdapterProcess child) {
        taken.values().remove(child);
        if (handshake().has(Handshake.Trait.REOPENING)) {
            idle.add(child);
        } else {
            end(child);
        }
    }

    private void end(AdapterProcess child) {
        child.kill();
        running.remove(child);
    }

    /** How long a reply may take. */
    Duration patience() {
        return hurried ? HURRIED : patience;
    }

    void hurry(boolean on) {
        hurried = on;
    }

    @Override
    public synchronized void close() {
        closed = true;
        running.forEach(this::end);
        pumps.shutdownNow();
        starter.shutdownNow();
    }
}
