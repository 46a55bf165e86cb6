package org.gcref.concurrent.runtime.mutator;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.gcref.concurrent.runtime.safepoint.Safepoints;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.MisuseException;
import org.gcref.spec.Mutator;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * The core operations over root slots. A collector extends {@link FeatureMutator}, and adds allocation, collection and its
 * barriers.
 *
 * <p>Note [No address across a safepoint]: a collection rewrites the slots and nothing else. So each operation polls
 * first and reads its slots afterwards, and an allocation reads its fields only once it has its memory.
 *
 * <p>A load and a store read each slot once, and try for an object that is no indirection first: the JIT must load everything
 * again after an acquire.
 */
public abstract class BaseMutator implements Mutator {
    private final MutatorWorld<?> world;
    private final Safepoints safepoints;
    private final DirectWords memory;
    private final DirectWords roots;
    final MisuseGuard guard;

    BaseMutator(MutatorWorld<?> world, Words slots) {
        this.world = world;
        safepoints = world.safepoints();
        memory = world.memory().words();
        roots = DirectWords.of(slots);
        guard = new MisuseGuard(world.machine());
    }

    /** The write barrier: {@code object} has just been given a pointer to {@code value}, by a store or an update. */
    protected void postWriteBarrier(@Address int object, @Address int value) {}

    protected void setRoot(int slot, long pointer) {
        roots.set(slot, pointer);
    }

    protected void writePointer(@Address int field, @Address int value) {
        // Release: pairs with the acquire in load.
        memory.setRelease(field, value);
    }

    protected void writeData(@Address int word, long value) {
        memory.setOpaque(word, value);
    }

    /** Replaces a thunk's header by an indirection, unless another thread has. */
    protected boolean writeIndirection(@Address int thunk, long header, long indirection) {
        // The CAS pairs with the acquire in dereference.
        return memory.compareAndSet(thunk, header, indirection);
    }

    /** Registers a new mutator of the same heap, with null slots. */
    protected abstract BaseMutator sibling(int slots);

    /** Gives back what this mutator holds, as it detaches. */
    protected abstract void release();

    /**
     * Where a pointer is being written: to a field, over a thunk, or to a place that is outside the heap and shared.
     */
    protected enum Write {
        STORE,
        UPDATE,
        HAND_OUT
    }

    /**
     * The barrier before a write: returns what to write instead of {@code value}. Outside the heap the holder is null.
     */
    protected @Address int preWriteBarrier(@Address int holder, @Address int value, Write write) {
        return value;
    }

    /** The read barrier: an operation is about to follow a proxy. */
    protected void readBarrier(@Address int proxy) {}

    /** Deals with what a barrier has thrown, so that the operation can begin again, or else throws it on. */
    protected void prepareRetry(RuntimeException retry) {
        throw retry;
    }

    abstract void abandonSparks();

    /** This mutator has given a new one its slots. */
    protected void forked(BaseMutator child) {}

    /** The safepoint. */
    protected void poll() {
        safepoints.poll();
    }

    /** This mutator is about to go idle. */
    protected void pausing() {}

    /** This mutator counts as running again. */
    protected void resumed() {}

    protected final Words roots() {
        return roots.original();
    }

    @Override
    public final void copy(int to, int from) {
        requireTarget(to);
        poll();
        setRoot(to, root(from));
    }

    @Override
    public final void load(int to, int object, int field) {
        requireTarget(to);
        poll();
        @Address int holder = objectIn(object);
        long header = header(holder);
        if (Header.isIndirection(header)) {
            header = open(object);
            holder = root(object);
        }
        @Address int address = fieldOf(holder, header, field);
        // Acquire: pairs with the release in store, so the object is whole before this thread can reach it.
        setRoot(to, Header.isElided(header, field) ? address : memory.getAcquire(address));
    }

    /** Begins an operation on one object: passes the safepoint and the read barrier, and returns its header. */
    final long open(int slot) {
        guard.requireRunning();
        while (true) {
            poll();
            try {
                return dereference(slot);
            } catch (RuntimeException retry) {
                prepareRetry(retry);
            }
        }
    }

    /** Passes the safepoint and runs an operation, again and again until no barrier stops it. */
    final boolean retrying(BooleanSupplier operation) {
        guard.requireRunning();
        while (true) {
            poll();
            try {
                return operation.getAsBoolean();
            } catch (RuntimeException retry) {
                prepareRetry(retry);
            }
        }
    }

    @Override
    public final void store(int object, int field, int value) {
        guard.requireRunning();
        while (true) {
            poll();
            try {
                @Address int holder = objectIn(object);
                @Address int pointer = root(value);
                long header = header(holder);
                if (Header.is(header, Kind.MUTABLE)) {
                    // The field exists as a word, since a mutable object is never compacted (MUTABLE-KEEPS-TAIL).
                    writePointer(fieldOf(holder, header, field), preWriteBarrier(holder, pointer, Write.STORE));
                    postWriteBarrier(holder, pointer);
                    return;
                }
                require(Header.is(dereference(object), Kind.MUTABLE), "only a mutable object can be stored to");
            } catch (RuntimeException retry) {
                prepareRetry(retry);
            }
        }
    }

    @Override
    public final long loadData(int object, int index) {
        long header = open(object);
        // Opaque: a racing read gets a whole word, and publishes nothing.
        return memory.getOpaque(dataOf(object, header, index));
    }

    @Override
    public final void storeData(int object, int index, long value) {
        long header = open(object);
        require(Header.is(header, Kind.MUTABLE), "only a mutable object can be stored to");
        writeData(dataOf(object, header, index), value);
    }

    @Override
    public final void update(int thunk, int value) {
        retrying(() -> {
            updateOnce(thunk, value);
            return true;
        });
    }

    private void updateOnce(int thunk, int value) {
        // Two threads that each update one thunk to the other would close a cycle of indirections. Every link of such
        // a cycle is an update to a thunk, so only those take the lock.
        boolean linksThunks = Header.is(dereference(value), Kind.THUNK);
        if (linksThunks) {
            world.thunkLinks().lock();
        }
        try {
            while (!tryUpdate(thunk, value)) {
                world.machine().announce("update.lost-race");
            }
        } finally {
            if (linksThunks) {
                world.thunkLinks().unlock();
            }
        }
        postWriteBarrier(root(thunk), root(value));
    }

    private boolean tryUpdate(int thunk, int value) {
        long header = dereference(thunk);
        require(Header.is(header, Kind.THUNK), "only a thunk can be updated");
        dereference(value);
        require(root(thunk) != root(value), "a thunk cannot be updated to itself");
        // The indirection keeps the thunk's size (HEAP-WALKABLE).
        return writeIndirection(
                root(thunk),
                header,
                Header.indirection(preWriteBarrier(root(thunk), root(value), Write.UPDATE), Header.size(header)));
    }

    @Override
    public final boolean same(int first, int second) {
        return retrying(() -> compare(first, second));
    }

    private boolean compare(int first, int second) {
        if (root(first) == Addresses.NULL || root(second) == Addresses.NULL) {
            return root(first) == root(second);
        }
        while (true) {
            dereference(first);
            @Address int left = root(first);
            dereference(second);
            if (left == root(second)) {
                return true;
            }
            // They differed at one moment only if no update has moved the first one meanwhile.
            dereference(first);
            if (left == root(first)) {
                return false;
            }
        }
    }

    /** Points a slot past any indirections, and returns the header of the object that it then holds. */
    final long dereference(int slot) {
        @Address int object = objectIn(slot);
        long header = header(object);
        while (Header.isIndirection(header)) {
            if (Header.isProxy(header)) {
                readBarrier(object);
            }
            object = Header.target(header);
            setRoot(slot, object);
            header = header(object);
        }
        return header;
    }

    private @Address int objectIn(int slot) {
        @Address int object = root(slot);
        require(object != Addresses.NULL, "null is no object");
        return object;
    }

    private long header(@Address int object) {
        // Acquire: pairs with the CAS in tryUpdate, so a thunk's value is whole before this thread can reach it.
        return memory.getAcquire(object);
    }

    static @Address int fieldOf(@Address int object, long header, int field) {
        require(field >= 0 && field < Header.pointers(header), "the pointer field is out of range");
        return Header.fieldAddress(object, header, field);
    }

    private @Address int dataOf(int slot, long header, int index) {
        require(
                index >= 0 && index < Header.dataWords(header) && !Header.is(header, Kind.WEAK),
                "the data word is out of range");
        return Header.dataAddress(roots.getPointer(slot), index);
    }

    /** For an operation that a collector adds. */
    protected final void requireRunning() {
        guard.requireRunning();
    }

    final @Address int root(int slot) {
        requireSource(slot);
        return rootOrNull(slot);
    }

    /** Checks, before an operation has any effect, that the mutator may make it and has a slot for its result. */
    final void requireTarget(int slot) {
        guard.requireRunning();
        MisuseGuard.requireSlot(slot, slots());
    }

    final void requireSource(int slot) {
        if (slot != NULL) {
            MisuseGuard.requireSlot(slot, slots());
        }
    }

    /** The same, of a slot that has been checked. */
    final @Address int rootOrNull(int slot) {
        return slot == NULL ? Addresses.NULL : roots.getPointer(slot);
    }

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new MisuseException(otherwise);
        }
    }

    @Override
    public final Mutator fork() {
        long[] pointers = new long[slots()];
        retrying(() -> {
            Arrays.setAll(pointers, slot -> preWriteBarrier(Addresses.NULL, root(slot), Write.HAND_OUT));
            return true;
        });
        // No collection can see the new slots half filled: this thread is running and passes no safepoint.
        BaseMutator child = sibling(slots());
        for (int slot = 0; slot < slots(); slot++) {
            child.setRoot(slot, pointers[slot]);
        }
        forked(child);
        return child;
    }

    @Override
    public final void idle() {
        guard.idle();
        pausing();
        safepoints.leave();
    }

    @Override
    public final void resume() {
        guard.resume();
        safepoints.enter();
        resumed();
    }

    @Override
    public final void close() {
        guard.close();
        release();
        abandonSparks();
        world.remove(this);
        safepoints.leave();
    }

    @Override
    public final int slots() {
        return roots.length();
    }

    @Override
    public final @Address int peek(int slot) {
        return roots.peekPointer(slot);
    }
}
