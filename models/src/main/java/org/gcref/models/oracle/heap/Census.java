package org.gcref.models.oracle.heap;

import java.util.Collections;
import java.util.List;
import org.gcref.reference.Node;
import org.gcref.spec.qual.Address;

/**
 * The reachable objects after a collection.
 *
 * @param liveWords headers, data and stored pointers; not elided tails
 * @param distances how many pointers fall in each of the {@link #BUCKETS}
 */
public record Census(long liveObjects, long liveWords, List<Long> distances) {
    /** The distances from an object to its child, in bytes, as Himmelstrup's section 4.2 groups them. */
    public static final List<String> BUCKETS = List.of("<64B", "<4KB", "<64KB", "<512KB", "<2MB", ">=2MB");

    private static final int[] LIMITS = {64, 4 << 10, 64 << 10, 512 << 10, 2 << 20};

    /** The census of objects whose places are not known. */
    public static Census unplaced(List<Node> live) {
        return new Census(
                live.size(), live.stream().mapToLong(Node::size).sum(), Collections.nCopies(BUCKETS.size(), 0L));
    }

    /** Which of the {@link #BUCKETS} a pointer falls in. */
    public static int bucket(@Address int parent, @Address int child) {
        long bytes = Math.abs((long) child - parent) * Long.BYTES;
        int bucket = 0;
        while (bucket < LIMITS.length && bytes >= LIMITS[bucket]) {
            bucket++;
        }
        return bucket;
    }
}
