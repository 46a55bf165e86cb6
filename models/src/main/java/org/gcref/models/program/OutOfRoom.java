package org.gcref.models.program;

/** An allocation that a program counted on was refused, and the collector had not promised otherwise. */
public final class OutOfRoom extends UnmetExpectation {
    public OutOfRoom(String message) {
        super(message);
    }
}
