package org.gcref.spec;

import java.util.Locale;

/** What a program may do with an object. */
public enum Kind {
    /** Never written after allocation, and without identity. */
    IMMUTABLE,
    /** Has identity, and every field may be written. */
    MUTABLE,
    /** Like an immutable object, but has identity until it is updated, once; it then stands for its value. */
    THUNK,
    /**
     * A weak pointer, which has identity. Its two data words are its key and its value, or both null once it is
     * cleared. A soft reference has its object as both, and a phantom reference has it as the key of a null value.
     */
    WEAK;

    /** This kind's two bits in a {@link Header}. */
    int code() {
        return this == IMMUTABLE ? 0 : this == MUTABLE ? 1 : this == THUNK ? 2 : 3;
    }

    /** The word for this kind in scenarios and messages. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
