package org.gcref.concurrent.memory;

import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.WriteMonitor;
import org.gcref.spec.qual.Address;

/** Object space: the machine's words, reachable only by {@link Address}. */
public final class HeapMemory {
    private static final int CACHE_LINE_WORDS = 8;

    private final DirectWords words;
    private final @Address int end;

    public HeapMemory(Machine machine, int size) {
        end = Addresses.plus(Addresses.BASE, size);
        words = DirectWords.of(machine.words("heap", end));
        words.discard(0, end);
    }

    /** The address after the last word. */
    public @Address int end() {
        return end;
    }

    /** The number of words. */
    public int size() {
        return end - Addresses.BASE;
    }

    public long get(@Address int address) {
        return words.get(address);
    }

    public void set(@Address int address, long word) {
        words.set(address, word);
    }

    public @Address int getPointer(@Address int address) {
        return words.getPointer(address);
    }

    public void setPointer(@Address int address, @Address int pointer) {
        words.set(address, pointer);
    }

    public long getOpaque(@Address int address) {
        return words.getOpaque(address);
    }

    public void setOpaque(@Address int address, long word) {
        words.setOpaque(address, word);
    }

    public @Address int getPointerOpaque(@Address int address) {
        return words.getPointerOpaque(address);
    }

    public @Address int getPointerAcquire(@Address int address) {
        return words.getPointerAcquire(address);
    }

    public long getAcquire(@Address int address) {
        return words.getAcquire(address);
    }

    public void setRelease(@Address int address, long word) {
        words.setRelease(address, word);
    }

    public boolean compareAndSet(@Address int address, long expected, long word) {
        return words.compareAndSet(address, expected, word);
    }

    /** Copies words to a range that does not overlap them, or that starts below them. */
    public void copy(@Address int from, @Address int to, int count) {
        copy(words, from, to, count);
    }

    /** The same on the bare {@link #words}. */
    public static void copy(DirectWords words, @Address int from, @Address int to, int count) {
        // Most objects are a few words long, for which setting up a loop or a bulk copy costs more than the copying.
        switch (count) {
            case 0 -> {}
            case 1 -> words.set(to, words.get(from));
            case 2 -> {
                words.set(to, words.get(from));
                words.set(to + 1, words.get(from + 1));
            }
            case 3 -> {
                words.set(to, words.get(from));
                words.set(to + 1, words.get(from + 1));
                words.set(to + 2, words.get(from + 2));
            }
            case 4 -> {
                words.set(to, words.get(from));
                words.set(to + 1, words.get(from + 1));
                words.set(to + 2, words.get(from + 2));
                words.set(to + 3, words.get(from + 3));
            }
            default -> words.copy(from, to, count);
        }
    }

    public void clear(@Address int from, int count) {
        clear(words, from, count);
    }

    /** The same on the bare {@link #words}. Short ranges are written out, as in {@link #copy}. */
    public static void clear(DirectWords words, @Address int from, int count) {
        switch (count) {
            case 1 -> words.set(from, 0);
            case 2 -> {
                words.set(from, 0);
                words.set(from + 1, 0);
            }
            case 3 -> {
                words.set(from, 0);
                words.set(from + 1, 0);
                words.set(from + 2, 0);
            }
            default -> words.fill(from, count, 0);
        }
    }

    /** Loads a small object ahead. Its fields may lie in the cache line after its header. */
    public static void prefetchObject(DirectWords words, @Address int object) {
        words.prefetch(object);
        words.prefetch(Math.min(object + 3, words.length() - 1));
    }

    /** Loads the words from {@code start} up to {@code limit} ahead. */
    public void prefetch(@Address int start, @Address int limit) {
        for (int word = start; word < limit; word += CACHE_LINE_WORDS) {
            words.prefetch(word);
        }
    }

    /** Declares the words from {@code start} up to {@code limit} free (NO-USE-AFTER-FREE). */
    public void discard(@Address int start, @Address int limit) {
        words.discard(start, limit - start);
    }

    /** Reads a word for a judge or a monitor. */
    public long peek(@Address int address) {
        return words.peek(address);
    }

    public @Address int peekPointer(@Address int address) {
        return words.peekPointer(address);
    }

    /** The address that any word would be if it were a pointer; null if that is outside the heap. */
    public @Address int addressIn(long word) {
        // The cast follows a check of the range.
        return word >= Addresses.BASE && word < end ? Addresses.of(word) : Addresses.NULL;
    }

    /**
     * Follows indirections from {@code pointer} while they lie in the given range, and points each one straight at the
     * result, so that no chain is walked twice. The world must be stopped.
     */
    public @Address int skipIndirections(@Address int pointer, @Address int start, @Address int limit) {
        @Address int value = pointer;
        while (value >= start && value < limit && Header.isIndirection(get(value))) {
            value = Header.target(get(value));
        }
        for (@Address int link = pointer; link != value; ) {
            long header = get(link);
            set(link, Header.indirection(value, Header.extent(header)));
            link = Header.target(header);
        }
        return value;
    }

    public void awaitChange(@Address int address, long word) {
        words.awaitChange(address, word);
    }

    /** Has a checking machine check each write to the heap. */
    public void watch(Machine machine, Invariant invariant, WriteMonitor monitor) {
        machine.watch(invariant, words.original(), monitor);
    }

    /** The bare words, for a fast path. */
    public DirectWords words() {
        return words;
    }
}
