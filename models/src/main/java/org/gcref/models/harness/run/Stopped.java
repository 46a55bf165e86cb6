package org.gcref.models.harness.run;

/** A runner has been told to stop, so the trials that it had not finished have no verdict. */
public final class Stopped extends RuntimeException {
    public Stopped() {
        super("stopped before the end", null, false, false);
    }
}
