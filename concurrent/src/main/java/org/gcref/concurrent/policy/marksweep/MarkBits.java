package org.gcref.concurrent.policy.marksweep;

import org.gcref.spec.Addresses;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.qual.Address;

/**
 * One bit for each word of the heap, 64 to a word. An object's is that of its header. They stay set until a full cycle.
 */
public final class MarkBits {
    private final DirectWords bits;
    private final boolean shared;

    /** Unmarked words. Unless they are {@code shared}, one thread at a time marks and reads, without atomics. */
    public MarkBits(Machine machine, int heapWords, boolean shared) {
        this(DirectWords.of(machine.words("marks", (heapWords + Long.SIZE - 1) / Long.SIZE)), shared);
    }

    private MarkBits(DirectWords bits, boolean shared) {
        this.bits = bits;
        this.shared = shared;
    }

    /** The same bits, for a time when several threads mark. */
    MarkBits shared() {
        return new MarkBits(bits, true);
    }

    private long read(int word) {
        // Acquire: pairs with the CAS in markAll, so an object that another thread has marked is whole.
        return shared ? bits.getAcquire(word) : bits.get(word);
    }

    public boolean isMarked(@Address int object) {
        return bitOf(object) != 0;
    }

    int bitOf(@Address int object) {
        return (int) (wordOf(object) >>> (object - Addresses.BASE)) & 1;
    }

    /** The word of marks that has an object's. */
    long wordOf(@Address int object) {
        return read((object - Addresses.BASE) >>> 6);
    }

    static long maskOf(@Address int object) {
        return 1L << (object - Addresses.BASE);
    }

    /** Whether two addresses lie in one {@link #span} of so many words. Null lies in none. */
    static boolean shareASpan(@Address int first, @Address int second, int count) {
        return (((first - Addresses.BASE) ^ (second - Addresses.BASE)) & -count) == 0;
    }

    /** Marks an object. Returns false if it is marked already, perhaps just now by another thread (MARKED-ONCE). */
    public boolean mark(@Address int object) {
        return markAll(object, maskOf(object));
    }

    /** The same for the objects of a mask, in the word of one of them. If any is marked already, it marks none. */
    boolean markAll(@Address int object, long mask) {
        return markAll(bits, shared, object, mask);
    }

    /** The same on the bare {@link #words}, for an inner loop. */
    static boolean markAll(DirectWords bits, boolean shared, @Address int object, long mask) {
        int word = (object - Addresses.BASE) >>> 6;
        while (true) {
            long seen = shared ? bits.getOpaque(word) : bits.get(word);
            if ((seen & mask) != 0) {
                return false;
            }
            if (!shared) {
                bits.set(word, seen | mask);
                return true;
            }
            // A CAS, because the other bits are those of neighbours, which other threads may be marking.
            if (bits.compareAndSet(word, seen, seen | mask)) {
                return true;
            }
        }
    }

    /** Marks those objects of a mask that are unmarked. */
    void markRest(@Address int object, long mask) {
        long rest = mask;
        while (rest != 0 && !markAll(object, rest)) {
            rest &= ~wordOf(object);
        }
    }

    DirectWords words() {
        return bits;
    }

    boolean isShared() {
        return shared;
    }

    /** The bits of {@code count} words from {@code start}, which is a multiple of it. It is a power of two up to 64. */
    long span(@Address int start, int count) {
        int index = start - Addresses.BASE;
        return read(index >>> 6) >>> index & -1L >>> -count;
    }

    /** How many of the words of a block are marked. */
    int count(@Address int start, int words) {
        int span = Math.min(Long.SIZE, words);
        int count = 0;
        for (int offset = 0; offset < words; offset += span) {
            count += Long.bitCount(span(Addresses.plus(start, offset), span));
        }
        return count;
    }

    /** The first marked address at or after {@code from}; null if there is none. */
    @Address
    int next(@Address int from) {
        int index = from - Addresses.BASE;
        int word = index >>> 6;
        long rest = word < bits.length() ? read(word) >>> index : 0;
        if (rest != 0) {
            return Addresses.plus(from, Long.numberOfTrailingZeros(rest));
        }
        // A plain counted loop, which the JIT unrolls: most of a large heap has no marks.
        for (int later = word + 1; later < bits.length(); later++) {
            long marks = read(later);
            if (marks != 0) {
                return Addresses.plus(Addresses.BASE, later * Long.SIZE + Long.numberOfTrailingZeros(marks));
            }
        }
        return Addresses.NULL;
    }

    /** No block may await sweeping (SWEPT-BEFORE-MARKING), and no other thread may be marking. */
    public void clear() {
        bits.fill(0, bits.length(), 0);
    }

    boolean peekMarked(@Address int object) {
        int index = object - Addresses.BASE;
        return (bits.peek(index >>> 6) >>> index & 1) != 0;
    }

    @Address
    int peekNext(@Address int from) {
        for (int index = from - Addresses.BASE; index >>> 6 < bits.length(); index = (index | (Long.SIZE - 1)) + 1) {
            long rest = bits.peek(index >>> 6) >>> index;
            if (rest != 0) {
                return Addresses.plus(Addresses.BASE, index + Long.numberOfTrailingZeros(rest));
            }
        }
        return Addresses.NULL;
    }
}
