package org.gcref.spec.machine;

import static org.gcref.spec.machine.HardwareWords.WORD;

import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.qual.Internal;

/**
 * {@link Words} for a fast path. On the hardware machine the common accesses go straight to the array. Give the variable
 * this type: through the interface, the JIT checks the receiver's class at every access, which doubles its instructions.
 */
@Internal
public final class DirectWords implements Words {
    private final long @Nullable [] array;
    private final Words words;

    private DirectWords(long @Nullable [] array, Words words) {
        this.array = array;
        this.words = words;
    }

    public static DirectWords of(Words words) {
        return new DirectWords(words instanceof HardwareWords hardware ? hardware.array() : null, words);
    }

    /**
     * The same words, for a loop's local variable. The JIT loads a field again after each access that is not plain, but the
     * fields of an object that never leaves its method are registers.
     */
    public DirectWords local() {
        return new DirectWords(array, words);
    }

    /** The words as the machine made them, and knows them. */
    public Words original() {
        return words;
    }

    @Override
    public int length() {
        return array != null ? array.length : words.length();
    }

    @Override
    public long get(int index) {
        return array != null ? array[index] : words.get(index);
    }

    @Override
    public void set(int index, long value) {
        if (array != null) {
            array[index] = value;
        } else {
            words.set(index, value);
        }
    }

    @Override
    public long getOpaque(int index) {
        return array != null ? (long) WORD.getOpaque(array, index) : words.getOpaque(index);
    }

    @Override
    public void setOpaque(int index, long value) {
        if (array != null) {
            WORD.setOpaque(array, index, value);
        } else {
            words.setOpaque(index, value);
        }
    }

    @Override
    public long getAcquire(int index) {
        return array != null ? (long) WORD.getAcquire(array, index) : words.getAcquire(index);
    }

    @Override
    public void setRelease(int index, long value) {
        if (array != null) {
            WORD.setRelease(array, index, value);
        } else {
            words.setRelease(index, value);
        }
    }

    @Override
    public boolean compareAndSet(int index, long expected, long value) {
        return array != null
                ? (boolean) WORD.compareAndSet(array, index, expected, value)
                : words.compareAndSet(index, expected, value);
    }

    @Override
    public long getBitsOpaque(int index, long mask) {
        return array != null ? getOpaque(index) & mask : words.getBitsOpaque(index, mask);
    }

    @Override
    public void prefetch(int index) {
        if (array != null) {
            HardwareWords.prefetch(array, index);
        } else {
            words.prefetch(index);
        }
    }

    /** Reads a word only to choose what to {@link #prefetch}. A checking machine does not count this as an access either. */
    public long hint(int index) {
        return array != null ? array[index] : words.peek(index);
    }

    @Override
    public void setForMonitors(int index, long value) {
        if (array == null) {
            words.setForMonitors(index, value);
        }
    }

    @Override
    public long getVolatile(int index) {
        return words.getVolatile(index);
    }

    @Override
    public void setVolatile(int index, long value) {
        words.setVolatile(index, value);
    }

    @Override
    public long getAndAdd(int index, long delta) {
        return words.getAndAdd(index, delta);
    }

    @Override
    public long getAndSet(int index, long value) {
        return words.getAndSet(index, value);
    }

    @Override
    public void awaitChange(int index, long value) {
        words.awaitChange(index, value);
    }

    @Override
    public void copy(int from, int to, int count) {
        words.copy(from, to, count);
    }

    @Override
    public void fill(int from, int count, long value) {
        words.fill(from, count, value);
    }

    @Override
    public void discard(int from, int count) {
        words.discard(from, count);
    }

    @Override
    public long peek(int index) {
        return words.peek(index);
    }
}
