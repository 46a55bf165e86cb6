package org.gcref.models.oracle;

/** The reference forbids an operation: the program is at fault, not the collector. */
public final class IllegalUse extends RuntimeException {
    /** The message completes a sentence that begins with the name of the object. */
    public IllegalUse(String predicate) {
        super(predicate, null, false, false);
    }
}
