package org.gcref.models.external.protocol;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.checkerframework.checker.nullness.qual.MonotonicNonNull;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.program.BadInput;

/** The processes of one command. Each serves one heap at a time, and none outlives this. */
public final class AdapterPool implements AutoCloseable {
    private static final Duration HURRIED = Duration.ofMillis(800);
    private static final int MOST_IDLE = 12;

    private final List<String> command;
    private final Duration patience;
    private final Set<AdapterProcess> running = ConcurrentHashMap.newKeySet();
    /** Those that wait for a heap, the longest first. */
    private final Deque<Idle> idle = new ArrayDeque<>();

    private final ExecutorService pumps = Executors.newCachedThreadPool(AdapterPool::daemon);

    /**
     * A process inherits the cores of the thread that starts it. This one comes from the first handshake, and has them
     * all.
     */
    private final ExecutorService starter = Executors.newSingleThreadExecutor(AdapterPool::daemon);

    private volatile boolean hurried;
    private volatile @MonotonicNonNull Handshake handshake;
    private boolean closed;
    private long started;

    /** A process, and the only settings that it can be opened with; null if any will do. */
    private record Idle(AdapterProcess child, @Nullable String settings) {}

    /** Splits the command into words. A process may be silent for as long as {@code patience}. */
    public AdapterPool(String command, Duration patience) {
        this.command = CommandLine.words(command);
        this.patience = patience;
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "gcref pipe");
        thread.setDaemon(true);
        return thread;
    }

    public Handshake handshake() {
        Handshake known = handshake;
        if (known == null) {
            AdapterProcess first = start();
            known = greet(first);
            handshake = known;
            keep(new Idle(first, null));
        }
        return known;
    }

    private Handshake greet(AdapterProcess child) {
        Handshake said = HandshakeReader.read(child, patience);
        child.noteDescendants();
        if (said.version() > 1) {
            child.allowLongLines();
        }
        return said;
    }

    private synchronized AdapterProcess start() {
        if (closed) {
            throw new BadInput("gcref: the command has been stopped");
        }
        try {
            AdapterProcess child = CompletableFuture.supplyAsync(() -> new AdapterProcess(command, pumps), starter)
                    .join();
            running.add(child);
            started++;
            return child;
        } catch (CompletionException e) {
            throw e.getCause() instanceof BadInput cause ? cause : e;
        }
    }

    /** A process that is ready for a new heap with these settings. */
    AdapterProcess take(String settings) {
        synchronized (idle) {
            for (Idle waiting : idle) {
                if (waiting.settings() == null || settings.equals(waiting.settings())) {
                    idle.remove(waiting);
                    return waiting.child();
                }
            }
        }
        AdapterProcess child = start();
        greet(child);
        return child;
    }

    /** Whether a process can serve another heap. */
    boolean reopens() {
        return handshake().has(Trait.REOPENING) || handshake().has(Trait.REOPENING_UNCHANGED);
    }

    /** Takes back a process whose heap has passed. */
    void giveBack(AdapterProcess child, String settings) {
        if (reopens()) {
            keep(new Idle(child, handshake().has(Trait.REOPENING) ? null : settings));
        } else {
            end(child);
        }
    }

    private void keep(Idle waiting) {
        synchronized (idle) {
            idle.addLast(waiting);
            if (idle.size() > MOST_IDLE) {
                end(idle.removeFirst().child());
            }
        }
    }

    /** Ends the processes that wait for a heap, so that the next gets a new one. */
    public void endIdle() {
        synchronized (idle) {
            idle.forEach(waiting -> end(waiting.child()));
            idle.clear();
        }
    }

    void end(AdapterProcess child) {
        child.kill();
        running.remove(child);
    }

    /** How many processes have been started. */
    public synchronized long started() {
        return started;
    }

    /** How long a reply may take. */
    public Duration patience() {
        return hurried ? HURRIED : patience;
    }

    /** Makes every wait short, or as long as the user said again. */
    public void hurry(boolean on) {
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
