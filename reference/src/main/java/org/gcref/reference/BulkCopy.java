package org.gcref.reference;

import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.MisuseException;

/** The meaning of a bulk copy (COPY-AS-IF-BUFFERED). */
public record BulkCopy(Node source, int sourceField, Node target, int targetField, int count) {
    /** Checks the range that is read. A thunk could be updated half way through. */
    public static void checkSource(Node source, int first, int count) {
        source.checkNoThunk("copied from");
        checkRange(source, first, count);
    }

    public static void checkTarget(Node target, int first, int count) {
        target.checkMutable();
        checkRange(target, first, count);
    }

    private static void checkRange(Node object, int first, int count) {
        if (first < 0 || count < 0 || count > object.pointers() - first) {
            throw new MisuseException(
                    "has " + object.pointers() + " pointer field" + (object.pointers() == 1 ? "" : "s") + ", so "
                            + count + " from field " + first + " are out of range");
        }
    }

    public void apply() {
        checkSource(source, sourceField, count);
        checkTarget(target, targetField, count);
        @Nullable Node[] buffer = new Node[count];
        for (int index = 0; index < count; index++) {
            buffer[index] = source.field(sourceField + index);
        }
        for (int index = 0; index < count; index++) {
            target.store(targetField + index, buffer[index]);
        }
    }
}
