package org.gcref.models.machine;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.checkerframework.checker.nullness.qual.Nullable;

/** What an instrumented collector calls. Outside a run that gathers {@link Feedback} it only keeps track of its calls. */
public final class Probes {
    private static final AtomicInteger BLOCKS = new AtomicInteger();
    private static final Set<Integer> ENTERED = ConcurrentHashMap.newKeySet();

    private Probes() {}

    /** A method or a block has been entered. */
    public static void reach(int probe) {
        compare(0, 0, probe);
    }

    public static void compare(int left, int right, int probe) {
        if (Thread.currentThread() instanceof RunThread thread && thread.listening != null) {
            thread.listening.compare(probe, left, right);
        }
    }

    /** In place of the instruction {@code lcmp}. */
    public static int compare(long left, long right, int probe) {
        if (Thread.currentThread() instanceof RunThread thread && thread.listening != null) {
            thread.listening.compare(probe, left, right);
        }
        return Long.compare(left, right);
    }

    public static void compare(@Nullable Object left, @Nullable Object right, int probe) {
        compare(left == right ? 0 : 1, 0, probe);
    }

    /** Before a call that may lead to the machine. */
    public static void call(int site) {
        if (Thread.currentThread() instanceof RunThread thread) {
            thread.push(site);
        }
    }

    public static void returned() {
        if (Thread.currentThread() instanceof RunThread thread) {
            thread.pop();
        }
    }

    /** A number for a block that is to say when it is entered. */
    public static int newBlock() {
        return BLOCKS.getAndIncrement();
    }

    public static void enter(int block) {
        if (!ENTERED.contains(block)) {
            ENTERED.add(block);
        }
    }

    public static boolean wasEntered(int block) {
        return ENTERED.contains(block);
    }

    /**
     * Leaves what the calling thread does out of its run's feedback, until it {@linkplain #unmute unmutes}: the judges'
     * work, and the initialising of a class, which falls to whichever run first needs it.
     */
    public static void mute() {
        if (Thread.currentThread() instanceof RunThread thread) {
            thread.muted++;
            thread.listening = null;
        }
    }

    public static void unmute() {
        if (Thread.currentThread() instanceof RunThread thread && --thread.muted == 0) {
            thread.listening = thread.feedback;
        }
    }
}
