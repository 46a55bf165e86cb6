package org.gcref.models.program.scenario;

import java.util.BitSet;
import org.gcref.spec.Mutator;

/**
 * The variables of one thread that the collector sees only as raw words. The slot of one is null, except during a statement
 * that reads it, as a register would be. A variable's raw root has an even number, and noise has the odd ones.
 */
final class AmbiguousVariables {
    private final Operations mutator;
    private final FeatureOperations raw;
    private final BitSet ambiguous = new BitSet();
    private final BitSet inSlot = new BitSet();

    AmbiguousVariables(Operations mutator) {
        this.mutator = mutator;
        raw = mutator.features();
    }

    /** For a thread, whose mutator has a copy of its parent's raw roots. */
    void inherit(AmbiguousVariables parent) {
        ambiguous.or(parent.ambiguous);
    }

    void make(int variable, int object, int offset) {
        raw.setAmbiguous(2 * variable, object, offset);
        ambiguous.set(variable);
        inSlot.set(variable);
    }

    void noise(int number, long word) {
        raw.setRawRoot(2 * number + 1, word);
    }

    /** A statement is about to read a slot. */
    void read(int slot) {
        if (slot != Mutator.NULL && ambiguous.get(slot) && !inSlot.get(slot)) {
            raw.loadAmbiguous(slot, 2 * slot);
            inSlot.set(slot);
        }
    }

    /** A statement has assigned a variable, which is an ordinary one from now on. */
    void assigned(int variable) {
        if (ambiguous.get(variable)) {
            raw.setRawRoot(2 * variable, 0);
            ambiguous.clear(variable);
            inSlot.clear(variable);
        }
    }

    /** A statement has ended. */
    void hide() {
        while (!inSlot.isEmpty()) {
            int slot = inSlot.length() - 1;
            mutator.copy(slot, Mutator.NULL);
            inSlot.clear(slot);
        }
    }
}
