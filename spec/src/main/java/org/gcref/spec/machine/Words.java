package org.gcref.spec.machine;

import java.lang.invoke.VarHandle;
import org.gcref.spec.Addresses;
import org.gcref.spec.qual.Address;

/** An array of 64-bit words, with the access modes of {@link VarHandle}. */
public interface Words {
    int length();

    long get(int index);

    void set(int index, long value);

    long getOpaque(int index);

    void setOpaque(int index, long value);

    long getAcquire(int index);

    void setRelease(int index, long value);

    long getVolatile(int index);

    void setVolatile(int index, long value);

    boolean compareAndSet(int index, long expected, long value);

    long getAndAdd(int index, long delta);

    long getAndSet(int index, long value);

    /**
     * Spins until a word is seen, by an opaque read, to differ from {@code value}. No wake is needed, so this is for
     * waits that are known to be short.
     *
     * @throws HaltedException if the machine halts first
     */
    void awaitChange(int index, long value);

    /** Copies {@code count} words with plain accesses. The two ranges may overlap. */
    void copy(int from, int to, int count);

    /** Sets {@code count} words with plain accesses. */
    void fill(int from, int count, long value);

    /** Declares words free: none is read before it is written again (NO-USE-AFTER-FREE). Free on real hardware. */
    void discard(int from, int count);

    /** {@link #getOpaque}, of some bits alone. The explorer then need not tell apart values that differ in the others. */
    default long getBitsOpaque(int index, long mask) {
        return getOpaque(index) & mask;
    }

    /** Says that a word will soon be read. A checking machine does not count this as an access, so it cannot race. */
    default void prefetch(int index) {}

    /** {@link #set}, of a word that only {@link Monitor}s read. The hardware machine runs none, and leaves it out. */
    default void setForMonitors(int index, long value) {
        set(index, value);
    }

    /** Reads a word for a judge or a {@link Monitor}. A checking machine does not count this as an access. */
    long peek(int index);

    /** {@link #get}, of a word that holds a pointer. */
    default @Address int getPointer(int index) {
        return Addresses.of(get(index));
    }

    /** {@link #getOpaque}, of a word that holds a pointer. */
    default @Address int getPointerOpaque(int index) {
        return Addresses.of(getOpaque(index));
    }

    /** {@link #getAcquire}, of a word that holds a pointer. */
    default @Address int getPointerAcquire(int index) {
        return Addresses.of(getAcquire(index));
    }

    /** {@link #peek}, of a word that holds a pointer. */
    default @Address int peekPointer(int index) {
        return Addresses.of(peek(index));
    }
}
