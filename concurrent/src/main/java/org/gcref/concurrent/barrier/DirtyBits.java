package org.gcref.concurrent.barrier;

import java.util.function.IntConsumer;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/**
 * One bit for each page, 64 to a word. Any thread may dirty a page; one at a time cleans them.
 *
 * <p>Note [Store, then dirty; clear, then scan]: a mutator dirties after its store, and the collector clears before its
 * scan. Whichever way the two meet, either the scan sees the store or the page is left dirty (CLEAN-PAGES-CLOSED).
 * Reversing either order lets both miss.
 */
public final class DirtyBits {
    private static final int WORD = 0;
    private static final int UNSCANNED = 1;

    /** How a page is dirtied. */
    public enum Mode {
        /** Its bit is always written. */
        ALWAYS,
        /** A bit that is set already is not written again, which takes a fence. */
        CONDITIONAL,
        /** The same without the fence, for bits that are cleaned only while the world is stopped. */
        BETWEEN_STOPS
    }

    private final Machine machine;
    private final boolean conditional;
    private final boolean fenced;
    private final DirectWords bits;

    /** The word of bits that the collector has retrieved, and which of its pages it has still to scan. */
    private final Words retrieved;

    /** Clean pages. */
    public DirtyBits(Machine machine, String name, int pages, Mode mode) {
        this.machine = machine;
        conditional = mode != Mode.ALWAYS;
        fenced = mode == Mode.CONDITIONAL;
        bits = DirectWords.of(machine.words(name, (pages + Long.SIZE - 1) / Long.SIZE));
        retrieved = machine.words(name + ".retrieved", 2);
    }

    /** Says that a page has been written to. No safepoint may come between the write and this. */
    public void dirty(int page) {
        int word = page >>> 6;
        long bit = 1L << page;
        if (fenced) {
            // Pairs with the fence in clean. Without it the store could still be on its way when the bit is seen set,
            // and the collector could then clear the bit and scan the old value.
            machine.fullFence();
        }
        long seen = bits.getOpaque(word);
        // A CAS, because the other bits are other threads' pages. It also releases the store to the swap in clean.
        while (!(conditional && (seen & bit) != 0) && !bits.compareAndSet(word, seen, seen | bit)) {
            machine.announce("dirty.contended");
            seen = bits.getOpaque(word);
        }
    }

    /** Atomically retrieves and clears the bits, and scans each page that was dirty. Returns how many were. */
    public int clean(IntConsumer scan) {
        int pages = 0;
        for (int word = 0; word < bits.length(); word++) {
            // A bit that this misses stays set.
            if (bits.getOpaque(word) != 0) {
                long taken = bits.getAndSet(word, 0);
                retrieved.set(WORD, word);
                retrieved.set(UNSCANNED, taken);
                // Pairs with the fence in dirty.
                machine.fullFence();
                for (long rest = taken; rest != 0; pages++) {
                    scan.accept(word * Long.SIZE + Long.numberOfTrailingZeros(rest));
                    rest &= rest - 1;
                    retrieved.set(UNSCANNED, rest);
                }
            }
        }
        return pages;
    }

    /** Clears the bits before a trace that will read everything anyway. */
    public void clear() {
        clean(page -> {});
    }

    /** Whether a page is dirty, or has been retrieved and not yet scanned. */
    public boolean peekDirty(int page) {
        int word = page / Long.SIZE;
        long pending = bits.peek(word) | (retrieved.peek(WORD) == word ? retrieved.peek(UNSCANNED) : 0);
        return (pending >>> page & 1) != 0;
    }
}
