package org.gcref.spec.machine;

/** Unwinds a thread of a {@link Machine} that has halted. The cause is the reason for the halt. */
public final class HaltedException extends RuntimeException {
    public HaltedException(Throwable cause) {
        // The cause has the stack that matters.
        super("the machine has halted: " + cause, cause, false, false);
    }
}
