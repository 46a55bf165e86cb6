package org.gcref.reference;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The meaning of pins (PINS-HOLD): an object is a {@link FixedRoot} while it has been pinned more often than unpinned. */
public final class Pins {
    private final Map<FixedRoot, Long> counts = new LinkedHashMap<>();

    /** A thunk has no place to hold, since its value may come to stand for it. */
    public static void check(Node object) {
        object.checkNoThunk("pinned");
    }

    public void pin(FixedRoot root) {
        counts.merge(root, 1L, Long::sum);
    }

    public void unpin(FixedRoot root) {
        counts.computeIfPresent(root, (same, count) -> count == 1 ? null : count - 1);
    }

    public long count(FixedRoot root) {
        return counts.getOrDefault(root, 0L);
    }

    public List<FixedRoot> roots() {
        return new ArrayList<>(counts.keySet());
    }
}
