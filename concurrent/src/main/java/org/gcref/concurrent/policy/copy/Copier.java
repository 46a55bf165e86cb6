package org.gcref.concurrent.policy.copy;

import java.util.List;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.Header;
import org.gcref.spec.Layout;
import org.gcref.spec.Region;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** One copying collection, in the terms of Cheney's algorithm. A subclass chooses the order. */
@ThreadOwned
public abstract class Copier {
    protected final Machine machine;
    protected final HeapMemory memory;
    protected final @Address int fromStart;
    protected final @Address int fromEnd;
    protected final @Address int toStart;

    /** Where the copies begin that {@link #scavenge} has still to scan. */
    protected @Address int unscanned;

    /** The next free word of to-space. */
    protected @Address int free;

    protected Copier(Machine machine, HeapMemory memory, Region from, Region to) {
        this.machine = machine;
        this.memory = memory;
        fromStart = from.start();
        fromEnd = from.end();
        toStart = to.start();
        unscanned = toStart;
        free = toStart;
    }

    /** Makes the copier for one collection. */
    @FunctionalInterface
    public interface Factory {
        Copier create(Machine machine, HeapMemory memory, Region from, Region to);
    }

    /** The order in which this copier leaves the survivors (EXACT-LAYOUT). */
    public abstract Layout layout();

    /** Copies an object unless it has been copied or is not in from-space, and returns where it now is. */
    public abstract @Address int evacuate(@Address int pointer);

    /** Evacuates what the copies point to, until the scan catches up with {@link #free}. */
    protected abstract void scavenge();

    /** How many tails the copies elide. Each may be a word again after the next collection (ROOM-TO-COPY). */
    public int elidedTails() {
        return 0;
    }

    /** Copies all that the roots reach, and returns the end of the copies. It may be called again with more. */
    public final @Address int copy(List<Words> roots) {
        return copy(roots, () -> {});
    }

    /** The same, with more roots, which {@code otherRoots} evacuates after the slots. */
    public final @Address int copy(List<Words> roots, Runnable otherRoots) {
        machine.own(this);
        for (Words slots : roots) {
            for (int slot = 0; slot < slots.length(); slot++) {
                slots.set(slot, evacuate(slots.getPointer(slot)));
            }
        }
        otherRoots.run();
        scavenge();
        unscanned = free;
        machine.disown(this);
        return free;
    }

    /** Whether the copy so far has reached an address, or leaves it alone. */
    public final boolean hasTraced(@Address int pointer) {
        return !inFromSpace(pointer) || Header.isForwarded(memory.get(pointer));
    }

    /** Null lies below every space, so this is the null check too. */
    protected final boolean inFromSpace(@Address int pointer) {
        return pointer >= fromStart && pointer < fromEnd;
    }
}
