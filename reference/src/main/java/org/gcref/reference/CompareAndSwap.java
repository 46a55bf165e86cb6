package org.gcref.reference;

import org.checkerframework.checker.nullness.qual.Nullable;

/** The meaning of a compare-and-swap (CAS-IS-ATOMIC). */
public final class CompareAndSwap {
    private CompareAndSwap() {}

    /** Only a mutable object has an identity that cannot change in the middle. */
    public static void checkExpected(@Nullable Node expected) {
        if (expected != null) {
            Node.dereference(expected).checkHasLifetime();
        }
    }

    /** Returns what the field held, which is the expected object exactly if the value was stored. */
    public static @Nullable Node apply(Node object, int field, @Nullable Node expected, @Nullable Node value) {
        object.checkStore(field);
        checkExpected(expected);
        Node held = object.field(field);
        if (held == Node.resolve(expected)) {
            object.store(field, value);
        }
        return held;
    }
}
