package org.gcref.reference;

import java.util.List;
import org.gcref.spec.Kind;

/**
 * Survivors laid back to back, in order.
 *
 * @param compacted whether tails are elided where they can be
 */
public record Placement(List<Node> order, boolean compacted) {
    /** Whether the object at this position omits its last pointer: it cannot be written, and its tail comes next. */
    public boolean elidesTail(int position) {
        Node node = order.get(position);
        return compacted
                && node.kind() != Kind.MUTABLE
                && position + 1 < order.size()
                && order.get(position + 1) == node.tail();
    }

    /** The words that the object at this position takes. */
    public int size(int position) {
        return order.get(position).size() - (elidesTail(position) ? 1 : 0);
    }
}
