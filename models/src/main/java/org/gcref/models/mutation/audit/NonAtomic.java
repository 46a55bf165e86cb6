package org.gcref.models.mutation.audit;

import java.util.function.IntToLongFunction;

/** Atomic updates as a read and then a write. Weakened source calls these. */
public final class NonAtomic {
    private NonAtomic() {}

    /** A store to a word. */
    @FunctionalInterface
    public interface Write {
        void set(int index, long value);
    }

    public static boolean compareAndSet(IntToLongFunction read, Write write, int index, long expected, long value) {
        boolean equal = read.applyAsLong(index) == expected;
        if (equal) {
            write.set(index, value);
        }
        return equal;
    }

    public static long getAndAdd(IntToLongFunction read, Write write, int index, long delta) {
        long old = read.applyAsLong(index);
        write.set(index, old + delta);
        return old;
    }

    public static long getAndSet(IntToLongFunction read, Write write, int index, long value) {
        long old = read.applyAsLong(index);
        write.set(index, value);
        return old;
    }
}
