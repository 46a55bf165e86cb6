package org.gcref.spec;

/** An {@link Invariant} does not hold. The message says where and how. */
public final class InvariantViolation extends RuntimeException {
    private final Invariant invariant;

    public InvariantViolation(Invariant invariant, String detail) {
        super(detail);
        this.invariant = invariant;
    }

    public Invariant invariant() {
        return invariant;
    }
}
