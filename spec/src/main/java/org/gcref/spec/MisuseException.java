package org.gcref.spec;

/** A program asked a {@link Mutator} for something that the object, or its own slots or state, do not allow. */
public final class MisuseException extends RuntimeException {
    public MisuseException(String message) {
        super(message);
    }
}
