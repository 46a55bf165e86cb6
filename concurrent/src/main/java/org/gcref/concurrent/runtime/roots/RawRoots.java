package org.gcref.concurrent.runtime.roots;

import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.gcref.spec.Addresses;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * One mutator's raw roots (AMBIGUOUS-ROOTS-HOLD). They have no dirty bits: like the paper's registers, all are read again in
 * the final stop.
 */
public final class RawRoots {
    private final Machine machine;
    private final Words length;
    private final Cell<Table> table;

    /**
     * The collector reads only the words.
     *
     * @param offsets what the program knows: one more than the offset that a word was made with, or 0
     */
    private record Table(Words words, Words offsets) {
        static Table of(Machine machine, int length) {
            return new Table(machine.words("raw roots", length), machine.words("raw roots.offsets", length));
        }
    }

    public RawRoots(Machine machine) {
        this.machine = machine;
        length = machine.words("raw roots.length", 1);
        table = machine.cell("raw roots", Table.of(machine, 0));
    }

    public void setWord(int root, long word) {
        set(root, word, 0);
    }

    public void setInto(int root, @Address int object, int offset) {
        set(root, Addresses.plus(object, offset), offset + 1L);
    }

    private void set(int root, long word, long offset) {
        Table current = root < length.get(0) ? table.get() : copyFrom(this, 2 * root + 1);
        current.offsets().set(root, offset);
        // Opaque: a word publishes nothing. The marker learns from the cells' bits whether it is in an object.
        current.words().setOpaque(root, word);
    }

    /** The object that a root was made from; null if it is only a word. */
    public @Address int object(int root) {
        long offset = root < length.get(0) ? table.get().offsets().get(root) : 0;
        return offset == 0 ? Addresses.NULL : Addresses.plus(table.get().words().getPointer(root), (int) (1 - offset));
    }

    /** Takes on the roots of the mutator that is forking this one's. */
    public void inherit(RawRoots parent) {
        if (parent.length.get(0) > 0) {
            copyFrom(parent, (int) parent.length.get(0));
        }
    }

    /** A marker may still be reading the old table, so that is left as it is. */
    private Table copyFrom(RawRoots source, int newLength) {
        Table old = source.table.get();
        Table fresh = Table.of(machine, newLength);
        for (int root = 0; root < old.words().length(); root++) {
            fresh.words().set(root, old.words().get(root));
            fresh.offsets().set(root, old.offsets().get(root));
        }
        length.set(0, newLength);
        table.set(fresh);
        return fresh;
    }

    /** The words, for a thread that traces while the mutator runs. */
    public LongStream snapshot() {
        Words words = table.get().words();
        return IntStream.range(0, words.length()).mapToLong(words::getOpaque);
    }

    /** The same while the world is stopped. A mutator that has none costs no synchronising access. */
    public LongStream words() {
        return length.get(0) == 0 ? LongStream.empty() : snapshot();
    }
}
