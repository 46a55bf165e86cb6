package org.gcref.spec;

/** A program asked a {@link Mutator} for something that the object does not allow. */
public final class MisuseException extends RuntimeException {
    public MisuseException(String message) {
        super(message);
    }
}
