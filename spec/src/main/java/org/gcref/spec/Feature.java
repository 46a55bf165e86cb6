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
    PINNING,
    /** {@link Mutator#copyFields}. */
    BULK_COPY,
    /** {@link Mutator#compareAndSwap}. */
    COMPARE_AND_SWAP,
    /** {@link Mutator#identityHash}. */
    IDENTITY_HASHES,
    /** {@link Mutator#pin}, {@link Mutator#unpin} and {@link HeapView#pins}. */
    PIN_AND_UNPIN,
    /** {@link Mutator#setAmbiguous}, {@link Mutator#loadAmbiguous} and {@link Mutator#setRawRoot}. */
    AMBIGUOUS_ROOTS,
    /** {@link Mutator#step}. */
    INCREMENTS,
    /** {@link Mutator#allocateSoft}. It needs {@link #WEAK_POINTERS} too. */
    SOFT_REFERENCES,
    /** {@link Mutator#allocatePhantom} and {@link Mutator#isCleared}. It needs {@link #WEAK_POINTERS} too. */
    PHANTOM_REFERENCES,
    /** {@link Mutator#allocateWeak} takes a thunk as a key. Once that is updated, its value is the key. */
    THUNK_KEYS;

    /** The error for using a feature that the collector does not have. */
    public UnsupportedOperationException unsupported() {
        return new UnsupportedOperationException("this collector does not support " + this);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
