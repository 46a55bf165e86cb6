package org.gcref.concurrent.memory;

import org.gcref.spec.qual.Address;

/**
 * Which field a depth-first marker follows first.
 *
 * <p>Note [Marking in address order]: the processor loads ahead by itself only along a run of addresses. Going by the first field
 * follows a structure that was built from the top. One that was built from its leaves has each tail just before its parent,
 * and is read backwards by following the tail first. A list would then fill the stack, so that ends at a certain depth.
 */
public final class TraceOrder {
    /** A tail counts as just before its parent within this many words. It is a power of two. */
    private static final int ADJACENT = 16;

    private static final int STACK_SHARE = 32;

    private TraceOrder() {}

    /** Tails may go first while a stack of so many entries is less deep than this. */
    public static int tailFirstDepth(int entries) {
        return entries / STACK_SHARE;
    }

    /** Whether an object lies so far from the field that leads to it that the processor will not have loaded it. */
    public static boolean isFar(@Address int object, int field, int pageWords) {
        return (object ^ field) > pageWords;
    }

    public static boolean isJustBefore(@Address int tail, @Address int parent) {
        return ((parent - tail) & -ADJACENT) == 0;
    }
}
