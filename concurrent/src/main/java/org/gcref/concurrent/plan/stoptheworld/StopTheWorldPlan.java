package org.gcref.concurrent.plan.stoptheworld;

import java.util.List;
import org.gcref.concurrent.runtime.roots.RootSet;
import org.gcref.spec.Addresses;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.qual.Address;

/** How a {@link StopTheWorldHeap} is divided and collected. All but the barrier run while the world is stopped. */
public interface StopTheWorldPlan {
    /**
     * Collects, telling the observer, and opens the allocation area again.
     *
     * @param request the words that an allocation is waiting for, or 0. The plan does all it can to make that room.
     */
    void collect(Scope scope, int request, RootSet roots);

    /** What every word is used for (WORDS-ACCOUNTED). Reads with {@code peek}. */
    List<Region> regions();

    /** Finds room outside the allocation area, straight after a collection. Returns null if there is none. */
    default @Address int reserveElsewhere(int words) {
        return Addresses.NULL;
    }

    /** The write barrier, run by the storing mutator. */
    default void postWriteBarrier(@Address int object, @Address int value) {}

    /** The write barrier for a bulk copy into an object. */
    default void postCopyBarrier(@Address int object) {}
}
