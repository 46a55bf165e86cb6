package org.gcref.spec.machine;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/** A {@code long[]}. Every method is small enough for the JIT to inline. */
final class HardwareWords implements Words {
    static final VarHandle WORD = MethodHandles.arrayElementVarHandle(long[].class);

    private static final int SPINS_BEFORE_YIELDING = 64;

    private static final long UNLIKELY = 0x5DEECE66D_A3B1958L;

    private static final int SHORT = 1024;
    private static final int CACHE_LINE_WORDS = 8;

    private final long[] words;

    /**
     * Short arrays are mostly locks, counters and root slots. The JVM allocates and copies this one next to such an array,
     * which keeps that off its neighbour's cache line. Spare words in the array itself would hide an index past its end.
     */
    @SuppressWarnings("UnusedVariable")
    private final long[] padding;

    private final Runnable throwIfHalted;

    HardwareWords(int length, Runnable throwIfHalted) {
        words = new long[length];
        padding = new long[length < SHORT ? CACHE_LINE_WORDS : 0];
        this.throwIfHalted = throwIfHalted;
    }

    long[] array() {
        return words;
    }

    @Override
    public int length() {
        return words.length;
    }

    @Override
    public long get(int index) {
        return words[index];
    }

    @Override
    public void set(int index, long value) {
        words[index] = value;
    }

    @Override
    public long getOpaque(int index) {
        return (long) WORD.getOpaque(words, index);
    }

    @Override
    public void setOpaque(int index, long value) {
        WORD.setOpaque(words, index, value);
    }

    @Override
    public long getAcquire(int index) {
        return (long) WORD.getAcquire(words, index);
    }

    @Override
    public void setRelease(int index, long value) {
        WORD.setRelease(words, index, value);
    }

    @Override
    public long getVolatile(int index) {
        return (long) WORD.getVolatile(words, index);
    }

    @Override
    public void setVolatile(int index, long value) {
        WORD.setVolatile(words, index, value);
    }

    @Override
    public boolean compareAndSet(int index, long expected, long value) {
        return WORD.compareAndSet(words, index, expected, value);
    }

    @Override
    public long getAndAdd(int index, long delta) {
        return (long) WORD.getAndAdd(words, index, delta);
    }

    @Override
    public long getAndSet(int index, long value) {
        return (long) WORD.getAndSet(words, index, value);
    }

    @Override
    public void copy(int from, int to, int count) {
        System.arraycopy(words, from, words, to, count);
    }

    @Override
    public void fill(int from, int count, long value) {
        Arrays.fill(words, from, from + count, value);
    }

    @Override
    public void discard(int from, int count) {}

    @Override
    public void prefetch(int index) {
        prefetch(words, index);
    }

    /**
     * Java has no prefetch instruction, and the JIT drops a load whose value is not used, even an acquiring one. The
     * processor predicts this branch, so it does not wait for the word.
     */
    static void prefetch(long[] words, int index) {
        if (words[index] == UNLIKELY) {
            Thread.onSpinWait();
        }
    }

    @Override
    public void setForMonitors(int index, long value) {}

    @Override
    public long peek(int index) {
        return getAcquire(index);
    }

    @Override
    @SuppressWarnings("ThreadPriorityCheck") // Yielding is the point.
    public void awaitChange(int index, long value) {
        for (int spins = 0; getOpaque(index) == value; spins++) {
            if (spins < SPINS_BEFORE_YIELDING) {
                Thread.onSpinWait();
            } else {
                // The thread that will change the word may be waiting for this core.
                throwIfHalted.run();
                Thread.yield();
            }
        }
    }
}
