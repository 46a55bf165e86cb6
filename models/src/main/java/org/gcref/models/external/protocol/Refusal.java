package org.gcref.models.external.protocol;

/** The process has had no room for an allocation that later requests have counted on. */
public final class Refusal extends RuntimeException {
    public Refusal(Request request) {
        super("the process had no room for '" + request + "'", null, false, false);
    }
}
