package org.gcref.concurrent.runtime.mutator;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.util.OutOfLine;
import org.gcref.spec.Addresses;
import org.gcref.spec.Feature;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.DirectWords;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * Adds allocation.
 *
 * <p>Note [The fast path does not poll]: it takes only words that the mutator holds already. Those run out within a buffer or
 * a block, and the slow path then polls, so a stop waits for a bounded number of operations. All others poll.
 */
public abstract class AllocatingMutator extends BaseMutator {
    private final MutatorWorld<?> world;
    private final DirectWords heap;

    AllocatingMutator(MutatorWorld<?> world, Words slots) {
        super(world, slots);
        this.world = world;
        heap = world.memory().words();
    }

    /** The fast path: finds room for an object in what this mutator holds. Returns null if there is none, or no such path. */
    protected @Address int take(long header) {
        return Addresses.NULL;
    }

    /** The slow path: finds room anywhere, collecting if need be. Returns null if there is none. */
    protected abstract @Address int reserve(long header);

    /** The same, where the object will never move. */
    protected @Address int reservePinned(long header) {
        throw Feature.PINNING.unsupported();
    }

    /** A new object is whole, and is about to be put in its slot. */
    protected void initialised(@Address int object) {}

    @Override
    public final boolean allocateMutable(int to, long pointers, long dataWords) {
        requireTarget(to);
        @Address int object = beginQuickly(Kind.MUTABLE, pointers, dataWords);
        return object != Addresses.NULL
                ? blank(to, object, pointers + dataWords)
                : OutOfLine.call(
                        () -> blank(to, beginSlowly(Kind.MUTABLE, pointers, dataWords, false), pointers + dataWords));
    }

    @Override
    public final boolean allocatePinned(int to, long pointers, long dataWords) {
        requireTarget(to);
        return blank(to, beginSlowly(Kind.MUTABLE, pointers, dataWords, true), pointers + dataWords);
    }

    private boolean blank(int to, @Address int object, long words) {
        if (object == Addresses.NULL) {
            return false;
        }
        HeapMemory.clear(heap, Header.dataAddress(object, 0), (int) words);
        initialised(object);
        setRoot(to, object);
        return true;
    }

    @Override
    public final boolean allocate(int to, Kind kind, int[] fields, long[] data) {
        requireTarget(to);
        requireSources(fields);
        require(kind != Kind.WEAK, "a weak pointer is made by allocateWeak");
        @Address int object = beginQuickly(kind, fields.length, data.length);
        return object != Addresses.NULL
                ? fill(to, object, fields, data)
                : OutOfLine.call(() -> fill(to, beginSlowly(kind, fields.length, data.length, false), fields, data));
    }

    /** Here and below the usual counts are written out, since the JIT's set-up for a loop costs more than they do. */
    private void requireSources(int[] fields) {
        if (fields.length == 2) {
            requireSource(fields[0]);
            requireSource(fields[1]);
        } else {
            for (int slot : fields) {
                requireSource(slot);
            }
        }
    }

    private boolean fill(int to, @Address int object, int[] fields, long[] data) {
        if (object == Addresses.NULL) {
            return false;
        }
        writeData(Header.dataAddress(object, 0), data);
        writeFields(Header.dataAddress(object, data.length), fields);
        initialised(object);
        setRoot(to, object);
        return true;
    }

    private void writeData(@Address int first, long[] data) {
        if (data.length == 1) {
            heap.set(first, data[0]);
        } else {
            for (int index = 0; index < data.length; index++) {
                heap.set(first + index, data[index]);
            }
        }
    }

    private void writeFields(@Address int first, int[] fields) {
        if (fields.length == 2) {
            heap.set(first, rootOrNull(fields[0]));
            heap.set(first + 1, rootOrNull(fields[1]));
        } else {
            for (int field = 0; field < fields.length; field++) {
                heap.set(first + field, rootOrNull(fields[field]));
            }
        }
    }

    /** Reserves an object and writes its header. The counts are checked while they are still 64 bits wide. */
    final @Address int begin(Kind kind, long pointers, long dataWords) {
        @Address int object = beginQuickly(kind, pointers, dataWords);
        return object != Addresses.NULL ? object : beginSlowly(kind, pointers, dataWords, false);
    }

    private @Address int beginQuickly(Kind kind, long pointers, long dataWords) {
        if (!Header.fits(pointers, dataWords)) {
            return Addresses.NULL;
        }
        long header = Header.object(kind, (int) pointers, (int) dataWords);
        @Address int object = take(header);
        if (object != Addresses.NULL) {
            heap.set(object, header);
        }
        return object;
    }

    private @Address int beginSlowly(Kind kind, long pointers, long dataWords, boolean pinned) {
        poll();
        if (!Header.fits(pointers, dataWords)
                || 1 + pointers + dataWords > world.memory().size()) {
            return refuse();
        }
        long header = Header.object(kind, (int) pointers, (int) dataWords);
        @Address int object = pinned ? reservePinned(header) : reserve(header);
        if (object == Addresses.NULL) {
            object = world.withoutSoftReferences(() -> pinned ? reservePinned(header) : reserve(header));
        }
        if (object != Addresses.NULL) {
            heap.set(object, header);
        }
        return object;
    }

    /** No collection could make room for what is larger than the heap, but the soft references must still go first. */
    private @Address int refuse() {
        return world.withoutSoftReferences(() -> {
            collect(Scope.FULL);
            return Addresses.NULL;
        });
    }
}
