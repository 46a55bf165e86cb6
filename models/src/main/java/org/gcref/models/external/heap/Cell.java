package org.gcref.models.external.heap;

import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.IllegalUse;
import org.gcref.spec.Kind;

/**
 * An object as the process should have it.
 *
 * <p>Note [Thunks for those who have none]: the process knows only mutable objects. An immutable object is one that is
 * stored to only once. A thunk has one more pointer, and its update clears the others and stores the value there.
 */
class Cell {
    private static final long[] BLANK = {};

    /** Objects are numbered in the order of their allocation. A reference has the number of the next one. */
    final long id;

    final Kind kind;
    final @Nullable Cell[] fields;
    final int dataWords;

    /** The last traversal that has reached it. */
    int mark;

    /** Where it must stay; empty if it may move, or has not been seen yet. */
    String address = "";

    private long[] data = BLANK;

    Cell(long id, Kind kind, int pointers, int dataWords) {
        this.id = id;
        this.kind = kind;
        this.dataWords = dataWords;
        fields = new Cell[pointers];
    }

    /** The pointers that a program sees. */
    final int pointers() {
        return fields.length - (kind == Kind.THUNK ? 1 : 0);
    }

    /** As a scenario counts them. */
    final long words() {
        return kind == Kind.WEAK ? 3 : 1L + pointers() + dataWords;
    }

    /** What an updated thunk stands for; null if this is none. */
    final @Nullable Cell value() {
        return kind == Kind.THUNK ? fields[fields.length - 1] : null;
    }

    final long data(int index) {
        return data.length == 0 ? 0 : data[index];
    }

    final void storeData(int index, long word) {
        data = data.length == 0 ? new long[dataWords] : data;
        data[index] = word;
    }

    final void requireMutable() {
        if (kind != Kind.MUTABLE) {
            throw new IllegalUse("is " + (kind == Kind.THUNK ? "a thunk" : kind) + ", not mutable");
        }
    }

    final void requireField(long index) {
        requireIndex(index, pointers(), " pointer field");
    }

    final void requireData(long index) {
        requireIndex(index, dataWords, " data word");
    }

    private static void requireIndex(long index, int count, String what) {
        if (index < 0 || index >= count) {
            throw new IllegalUse(
                    "has " + count + what + (count == 1 ? "" : "s") + ", so " + index + " is out of range");
        }
    }

    /** For a message, with the name that leads to it. */
    final String describe(String name) {
        return name
                + (kind == Kind.WEAK
                        ? " (a reference)"
                        : " (" + fields.length + " pointer" + (fields.length == 1 ? "" : "s") + ", " + dataWords
                                + " data)");
    }
}
