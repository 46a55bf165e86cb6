package org.gcref.models.program.scenario;

import org.gcref.models.oracle.CheckedFeatures;
import org.gcref.models.oracle.CheckedFields;
import org.gcref.models.oracle.CheckedMutator;
import org.gcref.models.oracle.CheckedPins;
import org.gcref.reference.Strength;

/** The features of a collector in this JVM, under the oracle. */
final class CheckedFeatureOperations implements FeatureOperations {
    private final CheckedFeatures features;
    private final CheckedFields fields;
    private final CheckedPins pins;

    CheckedFeatureOperations(CheckedMutator mutator) {
        features = new CheckedFeatures(mutator);
        fields = new CheckedFields(mutator);
        pins = new CheckedPins(mutator);
    }

    @Override
    public void spark(int object) {
        features.spark(object);
    }

    @Override
    public void takeSpark(int to) {
        features.takeSpark(to);
    }

    @Override
    public boolean allocatePinned(int to, long pointers, long dataWords) {
        return features.allocatePinned(to, pointers, dataWords);
    }

    @Override
    public long makeStable(int object) {
        return features.makeStable(object);
    }

    @Override
    public void lookUpStable(int to, long handle) {
        features.lookUpStable(to, handle);
    }

    @Override
    public void freeStable(long handle) {
        features.freeStable(handle);
    }

    @Override
    public boolean allocateWeak(int to, int key, int value, boolean mayFail) {
        return features.allocateWeak(to, key, value);
    }

    @Override
    public boolean allocateReference(int to, int referent, Strength strength, boolean mayFail) {
        return features.allocateReference(to, referent, strength);
    }

    @Override
    public void deref(int to, int weak) {
        features.deref(to, weak);
    }

    @Override
    public boolean isCleared(int reference) {
        return features.isCleared(reference);
    }

    @Override
    public void addFinaliser(int object) {
        features.addFinaliser(object);
    }

    @Override
    public void takeFinalised(int to) {
        features.takeFinalised(to);
    }

    @Override
    public long identityHash(int object) {
        return features.identityHash(object);
    }

    @Override
    public void step() {
        features.step();
    }

    @Override
    public void checkSource(int source, int first, int count) {
        fields.checkSource(source, first, count);
    }

    @Override
    public void copyFields(int source, int first, int target, int targetField, int count) {
        fields.copy(source, first, target, targetField, count);
    }

    @Override
    public void checkExpected(int expected) {
        fields.checkExpected(expected);
    }

    @Override
    public void compareAndSwap(int to, int object, int field, int expected, int value) {
        fields.compareAndSwap(to, object, field, expected, value);
    }

    @Override
    public boolean pin(int object) {
        return pins.pin(object);
    }

    @Override
    public void unpin(int object) {
        pins.unpin(object);
    }

    @Override
    public void setAmbiguous(int root, int object, int offset) {
        pins.setAmbiguous(root, object, offset);
    }

    @Override
    public void loadAmbiguous(int to, int root) {
        pins.loadAmbiguous(to, root);
    }

    @Override
    public void setRawRoot(int root, long word) {
        pins.setRawRoot(root, word);
    }
}
