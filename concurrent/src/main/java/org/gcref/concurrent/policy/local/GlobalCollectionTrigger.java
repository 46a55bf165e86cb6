package org.gcref.concurrent.policy.local;

import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;

/** The size of the global heap, which is collected when it has doubled (section 5.4). */
public final class GlobalCollectionTrigger {
    private final int minimum;
    private final Words size;

    /** Written only while the world is stopped. */
    private final Words limit;

    GlobalCollectionTrigger(Machine machine, int minimum) {
        this.minimum = minimum;
        size = machine.words("global.size", 1);
        limit = machine.words("global.limit", 1);
        limit.set(0, minimum);
    }

    /** Counts words that only a global collection can now free. */
    public void add(long words) {
        // Atomic, since every processor adds. A lost addition would only delay a collection.
        size.getAndAdd(0, words);
    }

    public boolean isDue() {
        return size.getOpaque(0) > limit.get(0);
    }

    public void collected(long survivors) {
        size.set(0, survivors);
        limit.set(0, Math.max(minimum, 2 * survivors));
    }
}
