package org.gcref.models.oracle.invariants;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.Node;
import org.gcref.spec.Invariant;

/** The stable pointers that are in use (STABLE-POINTERS-HOLD). The collector chooses the handles. */
public final class StablePointerCheck {
    private final RawHeap heap;
    private final Map<Long, Node> inUse = new LinkedHashMap<>();

    /** For each handle, how many threads are freeing it at this moment. */
    private final Map<Long, Integer> freeing = new HashMap<>();

    /** Those freed since the last stop, which another thread may still find as they were. */
    private final Map<Long, Node> lately = new HashMap<>();

    private final Set<Long> everMade = new HashSet<>();

    public StablePointerCheck(RawHeap heap) {
        this.heap = heap;
    }

    public void made(long handle, Node object) {
        if (!everMade.add(handle)) {
            throw Invariant.STABLE_POINTERS_HOLD.violated(
                    "the handle " + handle + " has been given out before, so a use of the old one cannot be refused");
        }
        inUse.put(handle, object);
    }

    public void beginFreeing(long handle) {
        freeing.merge(handle, 1, Integer::sum);
    }

    public void endFreeing(long handle, boolean succeeded) {
        freeing.computeIfPresent(handle, (key, count) -> count == 1 ? null : count - 1);
        Node object = inUse.get(handle);
        if (!succeeded) {
            refused(handle, object != null);
        } else if (object == null) {
            throw Invariant.STABLE_POINTERS_HOLD.violated(
                    "the handle " + handle + " was not in use, and freeing it was no error");
        } else {
            inUse.remove(handle);
            lately.put(handle, object);
        }
    }

    /** The collector has refused a handle. */
    public void refused(long handle, boolean wasInUse) {
        if (wasInUse && inUse.containsKey(handle) && !freeing.containsKey(handle)) {
            throw Invariant.STABLE_POINTERS_HOLD.violated("the handle " + handle + " is in use, and was refused");
        }
    }

    public boolean isInUse(long handle) {
        return inUse.containsKey(handle);
    }

    /** What a look-up may have found. */
    public Node found(long handle, boolean racing) {
        Node object = inUse.containsKey(handle) || !racing ? inUse.get(handle) : lately.get(handle);
        if (object == null) {
            throw Invariant.STABLE_POINTERS_HOLD.violated(
                    "the handle " + handle + " is not in use, and its look-up was no error");
        }
        return object;
    }

    /** Compares the collector's table with this while the world is stopped, and takes on its order. */
    public void adopt() {
        lately.clear();
        NumberedEntries.adopt(inUse, heap.view().stablePointers(), Invariant.STABLE_POINTERS_HOLD, "stable pointer");
    }

    public Roots.Table table() {
        return NumberedEntries.table(inUse, "stable pointer", () -> heap.view().stablePointers());
    }
}
