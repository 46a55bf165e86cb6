package org.gcref.models.machine.explore;

/**
 * What a load may return, and what each access orders. Stores to one word are ordered as they are executed. A load may
 * return an older one unless it is known to the thread that there is a newer: that the thread made or read it, or has
 * learnt of it through a release and an acquire, a pair of fences, or the order of volatile accesses.
 */
final class MemoryModel {
    private final boolean weak;

    /** What all full fences so far have made visible. */
    private int[] fenced = Clocks.NONE;

    private long fenceDigest;
    private int volatileStores;

    MemoryModel(boolean weak) {
        this.weak = weak;
    }

    /** How many of its location's stores an access may read, counting back from the latest. */
    int choices(ExploredThread thread, Access access) {
        Access.Mode mode = access.mode();
        if (!weak || access.type() != Access.Type.LOAD || mode == Access.Mode.LATEST || mode == Access.Mode.SIGNAL) {
            return 1;
        }
        boolean isVolatile = mode == Access.Mode.VOLATILE;
        int[] known = isVolatile ? Clocks.join(thread.clock, fenced) : thread.clock;
        int volatileSeen = isVolatile ? volatileStores : thread.volatileStoresAtFence;
        int count = 1;
        for (; count < access.location().remembered(); count++) {
            Location.Store store = access.location().store(count - 1);
            if (store.isKnownTo(known) || (store.volatileNumber != 0 && store.volatileNumber <= volatileSeen)) {
                break;
            }
        }
        return count;
    }

    /** A thread's digest after an access that reads or overwrites the store of this age. */
    long digestAfter(ExploredThread thread, Access access, int age) {
        ExploredThread awaited = access.awaited();
        long digest = Digest.mix(
                thread.history,
                awaited != null ? awaited.history : access.location().store(age).digest);
        return access.mode() == Access.Mode.VOLATILE ? Digest.mix(digest, fenceDigest) : digest;
    }

    long load(ExploredThread thread, Access access, int age) {
        Location.Store store = access.location().store(age);
        store.seenBy(thread);
        switch (access.mode()) {
            case OPAQUE, LATEST -> thread.acquirable = Clocks.join(thread.acquirable, store.released);
            case ORDERED, VOLATILE -> thread.clock = Clocks.join(thread.clock, store.released);
            // A waker learns nothing from earlier wakes, so their order does not matter.
            case SIGNAL -> thread.clock = Clocks.join(thread.clock, access.writes() ? Clocks.NONE : store.released);
        }
        return store.value;
    }

    void store(ExploredThread thread, Access access, long value) {
        int[] released = switch (access.mode()) {
            case OPAQUE, LATEST -> thread.released;
            case ORDERED, VOLATILE -> thread.clock;
            case SIGNAL -> Clocks.visibility(thread.clock);
        };
        if (access.type() != Access.Type.STORE) {
            // An atomic update passes on what the store before it released.
            released = Clocks.join(released, access.location().store(0).released);
        }
        int number = access.mode() == Access.Mode.VOLATILE ? ++volatileStores : 0;
        Location.Store store = new Location.Store(value, thread.history, released, number);
        store.seenBy(thread);
        access.location().add(store);
    }

    void acquireFence(ExploredThread thread) {
        thread.clock = Clocks.join(thread.clock, thread.acquirable);
    }

    void releaseFence(ExploredThread thread) {
        thread.released = thread.clock;
        thread.clock = Clocks.tick(thread.clock, thread.id);
    }

    /** Full fences make stores visible to each other's threads, but by themselves order no plain access. */
    void fullFence(ExploredThread thread) {
        acquireFence(thread);
        fenced = Clocks.join(fenced, Clocks.visibility(thread.clock));
        thread.clock = Clocks.join(thread.clock, fenced);
        thread.volatileStoresAtFence = volatileStores;
        fenceDigest = thread.history;
        releaseFence(thread);
    }
}
