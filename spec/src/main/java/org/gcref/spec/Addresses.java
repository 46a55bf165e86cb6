package org.gcref.spec;

import org.gcref.spec.qual.Address;

/** The one place where a number becomes an {@link Address}. */
public final class Addresses {
    /** The null pointer. */
    public static final @Address int NULL = of(0);

    /** The first word of object space. A heap of {@code n} words covers {@code [BASE, BASE + n)}. */
    public static final @Address int BASE = of(1);

    /** The largest heap, in words: addresses index one Java array. */
    public static final int MAX_HEAP_WORDS = 2_000_000_000;

    private Addresses() {}

    /** Takes a number for an address, unchecked. To load a pointer, use {@code Words.getPointer} and its like. */
    @SuppressWarnings("subtyping") // The qualifier has to start somewhere.
    public static @Address int of(long word) {
        return (int) word;
    }

    /** The address that lies {@code words} after {@code address}, or before it if negative. */
    public static @Address int plus(@Address int address, int words) {
        return of(address + words);
    }
}
