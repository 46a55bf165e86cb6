package org.gcref.models.program.scenario;

import org.gcref.reference.Strength;
import org.gcref.spec.Feature;

/** The {@link Operations} that need a {@link Feature}. A scenario is run only where there are all that it uses. */
public interface FeatureOperations {
    default void spark(int object) {
        throw Feature.SPARKS.unsupported();
    }

    default void takeSpark(int to) {
        throw Feature.SPARKS.unsupported();
    }

    default boolean allocatePinned(int to, long pointers, long dataWords) {
        throw Feature.PINNING.unsupported();
    }

    default long makeStable(int object) {
        throw Feature.STABLE_POINTERS.unsupported();
    }

    default void lookUpStable(int to, long handle) {
        throw Feature.STABLE_POINTERS.unsupported();
    }

    default void freeStable(long handle) {
        throw Feature.STABLE_POINTERS.unsupported();
    }

    boolean allocateWeak(int to, int key, int value, boolean mayFail);

    boolean allocateReference(int to, int referent, Strength strength, boolean mayFail);

    void deref(int to, int weak);

    boolean isCleared(int reference);

    void addFinaliser(int object);

    void takeFinalised(int to);

    long identityHash(int object);

    void step();

    /** Checks the first half of a {@link #copyFields}, so that a mistake can name the right operand. */
    void checkSource(int source, int first, int count);

    void copyFields(int source, int first, int target, int targetField, int count);

    /** The same for a {@link #compareAndSwap}. */
    void checkExpected(int expected);

    void compareAndSwap(int to, int object, int field, int expected, int value);

    boolean pin(int object);

    void unpin(int object);

    void setAmbiguous(int root, int object, int offset);

    void loadAmbiguous(int to, int root);

    void setRawRoot(int root, long word);
}
