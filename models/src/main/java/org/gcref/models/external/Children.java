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
import org.gcref.models.run.BadInput;

/** The processes of one command. Each serves one heap at a time, and none outlives this. */
final class Children implements AutoCloseable {
    private static final Duration HURRIED = Duration.ofMillis(800);

    private final List<String> command;
    private final Duration patience;
    private final Set<Child> running = ConcurrentHashMap.newKeySet();
    private final Queue<Child> idle = new ConcurrentLinkedQueue<>();

    /**
     * The last that each thread took. A run that fails does not close its heap, so its process ends when the thread
     * takes another.
     */
    private final Map<Thread, Child> taken = new ConcurrentHashMap<>();

    private final ExecutorService pumps = Executors.newCachedThreadPool(Children::daemon);

    /**
     * A process inherits the cores of the thread that starts it. This one comes from the first handshake, and has them
     * all.
     */
    private final ExecutorService starter = Executors.newSingleThreadExecutor(Children::daemon);

    private volatile boolean hurried;
    private volatile @MonotonicNonNull Handshake handshake;
    private boolean closed;

    Children(List<String> command, Duration patience) {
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
            Child first = start();
            known = Handshake.read(first, patience);
            handshake = known;
            first.noteDescendants();
            idle.add(first);
        }
        return known;
    }

    private synchronized Child start() {
        if (closed) {
            throw new BadInput("gcref: the command has been stopped");
        }
        try {
            Child child = CompletableFuture.supplyAsync(() -> new Child(command, pumps), starter)
                    .join();
            running.add(child);
            return child;
        } catch (CompletionException e) {
            throw e.getCause() instanceof BadInput cause ? cause : e;
        }
    }

    /** A process that is ready for a new heap. */
    Child take() {
        Optional.ofNullable(taken.remove(Thread.currentThread())).ifPresent(this::end);
        Child reused = idle.poll();
        Child child = reused != null ? reused : start();
        taken.put(Thread.currentThread(), child);
        if (reused == null) {
            Handshake.read(child, patience);
            child.noteDescendants();
        }
        return child;
    }

    /** Takes back a process whose heap has passed. */
    void giveBack(Child child) {
        taken.values().remove(child);
        if (handshake().has(Handshake.Trait.REOPENING)) {
            idle.add(child);
        } else {
            end(child);
        }
    }

    private void end(Child child) {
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
