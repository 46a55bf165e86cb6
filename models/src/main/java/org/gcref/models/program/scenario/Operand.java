package org.gcref.models.program.scenario;

import java.util.List;
import org.gcref.spec.Mutator;

/**
 * Where a pointer is read: a variable's slot, or {@link Mutator#NULL}, and then the fields to follow from it.
 */
record Operand(int slot, List<Integer> fields) {
    static final Operand NULL = new Operand(Mutator.NULL, List.of());

    /** This path, cut to its first steps. */
    Operand prefix(int steps) {
        return new Operand(slot, fields.subList(0, steps));
    }
}
