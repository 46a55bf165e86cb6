package org.gcref.models.machine;

import org.checkerframework.checker.nullness.qual.Nullable;

/** A Java thread that runs trials. Instrumented code finds its run through it, which is quicker than a thread-local. */
public final class RunThread extends Thread {
    /** Calls that an exception has left are never popped, so the stack is a ring. */
    private static final int RING = 63;

    private final @Nullable Thread owner;

    /** The sites of the calls that instrumented code is in the middle of. */
    private final int[] calls = new int[RING + 1];

    private int depth;

    @Nullable
    Feedback feedback;

    /** The same, but null while it is muted. */
    @Nullable
    Feedback listening;

    int muted;

    /** Stands for the thread of the run that it serves. Which spare gets which of those depends on timing. */
    Object role = new Object();

    /** The line of its program that it is at; 0 if it runs none. */
    int line;

    /** A thread that may work for another. */
    public RunThread(Runnable work, String name, @Nullable Thread owner) {
        super(work, name);
        this.owner = owner;
    }

    /** The thread that the calling one works for, which is itself unless it is a spare. */
    public static Thread owner() {
        Thread current = currentThread();
        return current instanceof RunThread thread && thread.owner != null ? thread.owner : current;
    }

    /** Has the calling thread, and those that a {@link Scheduler} adds for it, report to this. */
    public static void reportTo(@Nullable Feedback feedback) {
        if (currentThread() instanceof RunThread thread) {
            thread.feedback = feedback;
            thread.listening = feedback;
            thread.muted = 0;
            thread.depth = 0;
            thread.line = 0;
            thread.role = new Object();
        }
    }

    /** Notes which line of a program the calling thread is at. */
    public static void at(int line) {
        if (currentThread() instanceof RunThread thread) {
            thread.line = line;
        }
    }

    /** What the calling thread reports to. */
    public static @Nullable Feedback feedback() {
        return currentThread() instanceof RunThread thread ? thread.feedback : null;
    }

    void push(int site) {
        calls[depth++ & RING] = site;
    }

    void pop() {
        depth--;
    }

    /** The site of its innermost call, or of one so many further out; 0 if there is none. */
    int site(int level) {
        return level < Math.min(depth, RING) ? calls[(depth - 1 - level) & RING] : 0;
    }
}
