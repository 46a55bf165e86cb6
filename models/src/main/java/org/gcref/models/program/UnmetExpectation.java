package org.gcref.models.program;

/** A program did not get what it counted on, though the collector kept every invariant. */
public class UnmetExpectation extends RuntimeException {
    public UnmetExpectation(String message) {
        super(message, null, false, false);
    }
}
