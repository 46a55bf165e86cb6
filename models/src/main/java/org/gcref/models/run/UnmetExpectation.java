package org.gcref.models.run;

/** A program did not get what it counted on, though the collector kept every invariant. */
public class UnmetExpectation extends RuntimeException {
    public UnmetExpectation(String message) {
        super(message);
    }
}
