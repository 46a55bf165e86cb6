package org.gcref.models.oracle.invariants;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.Node;
import org.gcref.spec.Entry;
import org.gcref.spec.Invariant;

/** Objects that the reference keeps under numbers, beside the collector's {@link Entry entries}. */
final class NumberedEntries {
    private NumberedEntries() {}

    /** Checks that both have the same numbers, and puts the reference's in the collector's order. */
    static void adopt(Map<Long, Node> objects, List<Entry> entries, Invariant invariant, String what) {
        if (objects.isEmpty() && entries.isEmpty()) {
            return;
        }
        Map<Long, Node> missing = new LinkedHashMap<>(objects);
        objects.clear();
        for (Entry entry : entries) {
            Node object = missing.remove(entry.number());
            if (object == null) {
                throw invariant.violated("the heap has a " + what + " " + entry.number() + " too many");
            }
            objects.put(entry.number(), object);
        }
        if (!missing.isEmpty()) {
            throw invariant.violated("the heap has lost " + what + " "
                    + missing.keySet().iterator().next());
        }
    }

    static Roots.Table table(Map<Long, Node> objects, String what, Supplier<List<Entry>> entries) {
        List<@Nullable Node> nodes = new ArrayList<>();
        objects.values().forEach(object -> nodes.add(Node.resolve(object)));
        return new Roots.Table(index -> "<" + what + " " + (index + 1) + ">", nodes, () -> pointers(entries.get()));
    }

    private static long[] pointers(List<Entry> entries) {
        long[] pointers = new long[entries.size()];
        Arrays.setAll(pointers, index -> entries.get(index).pointer());
        return pointers;
    }
}
