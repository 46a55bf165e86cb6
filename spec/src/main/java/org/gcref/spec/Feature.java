package org.gcref.spec;

import java.util.Locale;

/** A part of {@link Mutator} that a collector may leave out. The judges use only those in its {@link Guarantees}. */
public enum Feature {
    /** {@link Mutator#spark} and {@link Mutator#takeSpark}. */
    SPARKS,
    /** {@link Mutator#allocateWeak} and {@link Mutator#deref}. */
    WEAK_POINTERS,
    /** {@link Mutator#addFinaliser} and {@link Mutator#takeFinalised}. */
    FINALISERS,
    /** {@link Mutator#makeStable}, {@link Mutator#lookUpStable} and {@link Mutator#freeStable}. */
    STABLE_POINTERS,
    /** {@link Mutator#allocatePinned}. */
    PINNING;

    /** The error for using a feature that the collector does not have. */
    public UnsupportedOperationException unsupported() {
        return new UnsupportedOperationException("this collector does not support " + this);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
