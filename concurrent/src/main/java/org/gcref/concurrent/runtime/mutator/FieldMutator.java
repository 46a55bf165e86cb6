package org.gcref.concurrent.runtime.mutator;

import java.util.function.IntToLongFunction;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** Adds the two other ways to write pointer fields: a bulk copy, and a compare-and-swap. Both need the barriers. */
public abstract class FieldMutator extends AllocatingMutator {
    private final Machine machine;
    private final HeapMemory memory;

    FieldMutator(MutatorWorld<?> world, Words slots) {
        super(world, slots);
        machine = world.machine();
        memory = world.memory();
    }

    /** Whether {@link #preWriteBarrier} may replace what is copied from one object to another. */
    protected boolean replacesCopied(@Address int source, @Address int target) {
        return false;
    }

    /** The write barrier for a whole range of an object's fields, around the copy that writes them. */
    protected void rangeBarrier(@Address int object, @Address int first, int count, Runnable copy) {
        copy.run();
    }

    protected boolean swapPointer(@Address int field, @Address int held, @Address int value) {
        // The CAS publishes the value as a store does.
        return memory.compareAndSet(field, held, value);
    }

    @Override
    public final void copyFields(int source, int sourceField, int target, int targetField, int count) {
        retrying(() -> {
            long from = dereference(source);
            long to = dereference(target);
            require(!Header.is(from, Kind.THUNK), "a thunk cannot be copied from");
            require(Header.is(to, Kind.MUTABLE), "only a mutable object can be copied to");
            require(
                    hasRange(from, sourceField, count) && hasRange(to, targetField, count),
                    "the fields are out of range");
            if (count > 0) {
                IntToLongFunction values = valuesToCopy(root(source), from, sourceField, root(target), count);
                @Address int first = Header.fieldAddress(root(target), to, targetField);
                rangeBarrier(root(target), first, count, () -> write(values, first, count, targetField > sourceField));
            }
            return true;
        });
    }

    private static boolean hasRange(long header, int first, int count) {
        return first >= 0 && count >= 0 && count <= Header.pointers(header) - first;
    }

    /** A barrier that replaces pointers may move the source, or give up. So all pass it before any is written. */
    private IntToLongFunction valuesToCopy(
            @Address int source, long header, int first, @Address int target, int count) {
        if (!replacesCopied(source, target)) {
            return index -> read(source, header, first + index);
        }
        @Address int[] values = new @Address int[count];
        for (int index = 0; index < count; index++) {
            values[index] = read(source, header, first + index);
        }
        for (int index = 0; index < count; index++) {
            values[index] = preWriteBarrier(target, values[index], Write.STORE);
        }
        return index -> values[index];
    }

    private @Address int read(@Address int object, long header, int field) {
        @Address int address = Header.fieldAddress(object, header, field);
        // Acquire: pairs with the release of a store, so an object is whole before this thread passes it on.
        return Header.isElided(header, field) ? address : memory.getPointerAcquire(address);
    }

    /** Whole words, since a marker may be reading them, and in the order that an overlap needs (COPY-AS-IF-BUFFERED). */
    private void write(IntToLongFunction values, @Address int first, int count, boolean lastFirst) {
        for (int done = 0; done < count; done++) {
            int index = lastFirst ? count - 1 - done : done;
            // Release: pairs with the acquire in load.
            memory.setRelease(Addresses.plus(first, index), values.applyAsLong(index));
        }
    }

    @Override
    public final boolean compareAndSwap(int to, int object, int field, int expected, int value) {
        requireTarget(to);
        requireSource(value);
        return retrying(() -> swap(to, object, field, expected, value));
    }

    /** A failed CAS says only that the word has changed, perhaps to another pointer to the same object (CAS-IS-ATOMIC). */
    private boolean swap(int to, int object, int field, int expected, int value) {
        long header = dereference(object);
        require(Header.is(header, Kind.MUTABLE), "a swap needs a mutable object");
        require(
                root(expected) == Addresses.NULL || Header.is(dereference(expected), Kind.MUTABLE),
                "only a mutable object or null can be expected");
        @Address int address = fieldOf(root(object), header, field);
        while (true) {
            @Address int held = read(root(object), header, field);
            if (!standsFor(held, root(expected))) {
                setRoot(to, held);
                return false;
            }
            if (swapPointer(address, held, preWriteBarrier(root(object), root(value), Write.STORE))) {
                postWriteBarrier(root(object), root(value));
                setRoot(to, root(expected));
                return true;
            }
            machine.announce("swap.again");
        }
    }

    /** Whether a pointer leads to a mutable object, or is null as that is. It writes no slot, so a barrier may retry. */
    private boolean standsFor(@Address int pointer, @Address int object) {
        @Address int at = pointer;
        while (at != object && at != Addresses.NULL && object != Addresses.NULL) {
            // Acquire: pairs with the CAS of an update, so the value is whole before its header is read.
            long word = memory.getAcquire(at);
            if (Header.isProxy(word)) {
                readBarrier(at);
            }
            at = Header.isIndirection(word) ? Header.target(word) : Addresses.NULL;
        }
        return at == object;
    }
}
