package org.gcref.concurrent.bump;

import java.util.List;
import org.gcref.concurrent.runtime.StoppedRoots;
import org.gcref.spec.Addresses;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.qual.Address;

/** How a {@link BumpHeap} is divided and collected. All but the barrier run while the world is stopped. */
public interface Plan {
    /**
     * Collects, telling the observer, and opens the allocation area again.
     *
     * @param request the words that an allocation is waiting for, or 0. The plan does all it can to make that room.
     */
    void collect(Scope scope, int request, StoppedRoots roots);

    /** What every word is used for (WORDS-ACCOUNTED). Reads with {@code peek}. */
    List<Region> regions();

    /** Finds room outside the allocation area, straight after a collection. Returns null if there is none. */
    default @Address int reserveElsewhere(int words) {
        return Addresses.NULL;
    }

    /** The write barrier, run by the storing mutator. */
    default void stored(@Address int object, @Address int value) {}
}
