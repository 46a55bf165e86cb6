package org.gcref.reference;

import org.gcref.spec.Layout;
import org.gcref.spec.Thresholds;

/** Which layout the next collection of a collector with {@link Thresholds} must leave. */
public final class ModeSwitching {
    private final Thresholds thresholds;
    private final int heapWords;
    private Layout due = Layout.BREADTH_FIRST;

    public ModeSwitching(Thresholds thresholds, int heapWords) {
        this.thresholds = thresholds;
        this.heapWords = heapWords;
    }

    public Layout due() {
        return due;
    }

    /** Takes note of a collection that left {@code live} words, for an allocation of {@code request} words or of 0. */
    public void collected(long live, long request) {
        long words = request <= heapWords - live ? live + request : live;
        if (100 * words > (long) thresholds.compactAbove() * heapWords) {
            due = Layout.SLIDING;
        } else if (100 * words < (long) thresholds.copyBelow() * heapWords) {
            due = Layout.BREADTH_FIRST;
        }
    }
}
