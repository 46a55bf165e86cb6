package org.gcref.concurrent.runtime.roots;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.concurrent.util.SpinLock;
import org.gcref.concurrent.util.TableShrinkPolicy;
import org.gcref.spec.Addresses;
import org.gcref.spec.Entry;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * The table of stable pointers (STABLE-POINTERS-HOLD). A handle is an index with a generation, which rises when the
 * entry is freed, so a freed handle is never mistaken for a later one. Making and freeing take a lock, and a look-up
 * does not.
 *
 * <p>Note [Growing under a reader]: the table grows into new arrays, and the old ones are left as they are. A reader
 * that still has them finds the right pointer, because objects move only in a stop, and a look-up contains no
 * safepoint.
 */
public final class StablePointers {
    private static final int USED = 0;
    private static final int FIRST_FREE = 1;
    private static final int IN_USE = 2;
    private static final int NONE = -1;
    private static final int FIRST_CAPACITY = 2;

    private final Machine machine;
    private final SpinLock lock;
    private final Words state;
    private final Cell<Table> table;

    /** A free entry has a null pointer, and a link to the next free one. */
    private record Table(
            Words pointers, Words generations, Words links, long firstGeneration, SparseStablePointers kept) {
        /** Whether a handle is older than this table. */
        boolean isKept(long handle) {
            return handle < handle(0, firstGeneration);
        }

        static Table of(Machine machine, int capacity, long firstGeneration, SparseStablePointers kept) {
            Words generations = machine.words("stable.generations", capacity);
            generations.fill(0, capacity, firstGeneration);
            return new Table(
                    machine.words("stable", capacity),
                    generations,
                    machine.words("stable.links", capacity),
                    firstGeneration,
                    kept);
        }
    }

    public StablePointers(Machine machine) {
        this.machine = machine;
        lock = new SpinLock(machine, "stable.lock");
        state = machine.words("stable.state", 3);
        state.set(FIRST_FREE, NONE);
        table = machine.cell(
                "stable.table", Table.of(machine, FIRST_CAPACITY, 0, SparseStablePointers.of(machine, List.of())));
    }

    /** No handle is 0, or as small as an address. */
    private static long handle(int index, long generation) {
        return (generation + 1) << Integer.SIZE | index;
    }

    public long make(@Address int object) {
        lock.lock();
        state.set(IN_USE, state.get(IN_USE) + 1);
        Table current = table.get();
        int index = (int) state.get(FIRST_FREE);
        if (index != NONE) {
            machine.announce("stable.reused");
            state.set(FIRST_FREE, current.links().get(index));
        } else {
            index = (int) state.get(USED);
            state.set(USED, index + 1L);
            current = index < current.pointers().length() ? current : grow(current);
        }
        // Release: pairs with the acquire in find, so the object is whole, and the generation is this one or a later.
        current.pointers().setRelease(index, object);
        long handle = handle(index, current.generations().get(index));
        lock.unlock();
        return handle;
    }

    private Table grow(Table full) {
        machine.announce("stable.grown");
        Table larger = Table.of(machine, 2 * full.pointers().length(), full.firstGeneration(), full.kept());
        for (int index = 0; index < full.pointers().length(); index++) {
            larger.pointers().set(index, full.pointers().get(index));
            larger.generations().set(index, full.generations().get(index));
        }
        // Only now, when it is complete.
        table.set(larger);
        return larger;
    }

    /** What a handle stands for; null if it has been freed, or was never made. */
    public @Address int lookUp(long handle) {
        @Address int object = find(handle);
        if (object == Addresses.NULL) {
            // A handle is data, and may have come by a racing read ahead of its entry. Under the lock nothing is stale.
            lock.lock();
            object = find(handle);
            lock.unlock();
        }
        return object;
    }

    private @Address int find(long handle) {
        Table current = table.get();
        if (current.isKept(handle)) {
            return current.kept().find(handle);
        }
        int index = (int) handle;
        if (index < 0 || index >= current.pointers().length()) {
            return Addresses.NULL;
        }
        // Acquire: pairs with the release in forget, so the pointer is not that of an earlier generation.
        if (handle(index, current.generations().getAcquire(index)) != handle) {
            return Addresses.NULL;
        }
        // Acquire: if the entry has been freed and used again meanwhile, the generation then shows it.
        @Address int object = current.pointers().getPointerAcquire(index);
        return handle(index, current.generations().getOpaque(index)) == handle ? object : Addresses.NULL;
    }

    /** Frees a handle, and says whether it was in use. */
    public boolean free(long handle) {
        lock.lock();
        boolean inUse = find(handle) != Addresses.NULL;
        if (inUse) {
            state.set(IN_USE, state.get(IN_USE) - 1);
            forget(table.get(), handle);
        }
        lock.unlock();
        return inUse;
    }

    private void forget(Table current, long handle) {
        if (current.isKept(handle)) {
            current.kept().free(handle);
            return;
        }
        int index = (int) handle;
        current.pointers().setOpaque(index, Addresses.NULL);
        // Release: pairs with the first acquire in find, so whoever sees the next generation sees this pointer gone.
        current.generations().setRelease(index, current.generations().get(index) + 1);
        current.links().set(index, state.get(FIRST_FREE));
        state.set(FIRST_FREE, index);
    }

    /** The pointers at this moment, for a thread that traces while the mutators run. */
    long[] snapshot() {
        lock.lock();
        Table current = table.get();
        Words kept = current.kept().pointers();
        long[] pointers = new long[kept.length() + (int) state.get(USED)];
        Arrays.setAll(
                pointers,
                index -> index < kept.length()
                        ? kept.get(index)
                        : current.pointers().get(index - kept.length()));
        lock.unlock();
        return pointers;
    }

    /** The table as root slots. The world must be stopped. */
    List<Words> roots() {
        if (state.get(USED) == 0 && state.get(IN_USE) == 0) {
            return List.of();
        }
        Table current = table.get();
        if (TableShrinkPolicy.isFarTooLarge(
                current.pointers().length() + current.kept().pointers().length(), (int) state.get(IN_USE))) {
            current = shrink(current);
        }
        return current.kept().pointers().length() == 0
                ? List.of(current.pointers())
                : List.of(current.kept().pointers(), current.pointers());
    }

    /** Begins a new table, at a generation beyond all of the old one's, so that no handle is given out twice. */
    private Table shrink(Table old) {
        machine.announce("stable.shrunk");
        long last = IntStream.range(0, old.generations().length())
                .mapToLong(old.generations()::get)
                .max()
                .orElse(0);
        Table fresh = Table.of(machine, FIRST_CAPACITY, last + 1, SparseStablePointers.of(machine, peek()));
        state.set(USED, 0);
        state.set(FIRST_FREE, NONE);
        table.set(fresh);
        return fresh;
    }

    /** Those in use, in their order as roots. */
    public List<Entry> peek() {
        if (state.peek(IN_USE) == 0) {
            return List.of();
        }
        Table current = table.peek();
        Stream<Entry> own = IntStream.range(0, (int) state.peek(USED))
                .mapToObj(index -> new Entry(
                        handle(index, current.generations().peek(index)),
                        current.pointers().peekPointer(index)))
                .filter(entry -> entry.pointer() != Addresses.NULL);
        return Stream.concat(current.kept().peek().stream(), own).toList();
    }
}
