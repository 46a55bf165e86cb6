package org.gcref.models.machine.explore;

/**
 * RC11, of Lahav, Vafeiadis, Kang, Hur and Dreyer, "Repairing Sequential Consistency in C/C++11", one access at a time.
 *
 * <p>An access has an <em>age</em>: how many stores of its word come, in modification order, after the one that it reads
 * or follows. Age 0 is always allowed. Another must keep coherence, the atomicity of updates, and the
 * {@link VolatileOrder}.
 */
final class MemoryModel {
    private final boolean weak;
    private final VolatileOrder order = new VolatileOrder();
    private int events;
    private volatile boolean deciding;

    MemoryModel(boolean weak) {
        this.weak = weak;
    }

    /** How many ages coherence leaves an access: those back to the last store that its thread knows of. */
    int ages(ExploredThread thread, Access access) {
        Location location = access.location();
        int count = 1;
        while (weak
                && count < location.remembered()
                && !location.store(count - 1).isKnownTo(thread.clock)) {
            count++;
        }
        return count;
    }

    /** Whether one of those ages is allowed. */
    boolean allows(ExploredThread thread, Access access, int age) {
        if (overtakesNothing(thread, access, age)) {
            return true;
        }
        Location location = access.location();
        if (access.writes(age) && location.store(age - 1).isUpdate()) {
            return false;
        }
        deciding = true;
        try {
            return order.allows(event(thread, access, age, thread.spanFor(location)), firstOvertaken(location, age));
        } finally {
            deciding = false;
        }
    }

    boolean isDeciding() {
        return deciding;
    }

    /** Whether an access adds no edge backwards to the volatile order. */
    private boolean overtakesNothing(ExploredThread thread, Access access, int age) {
        return age == 0
                || (access.isOpaqueLoad() && isWeaker(thread, access.location().store(age)));
    }

    /**
     * Whether an opaque load of a store leaves possible all that one of a newer store with the same value does. After a
     * full fence it may not: missing the newer store orders the fence before that.
     */
    boolean isWeaker(ExploredThread thread, Store older) {
        return order.fencesPrecede(older, thread);
    }

    static boolean mayMatter(Access access) {
        return access.mode() != Access.Mode.SIGNAL;
    }

    /** Whether it could lead anywhere that age 0 does not. A wait that sees no change only goes round again. */
    static boolean matters(Access access, int age) {
        return age == 0
                || (mayMatter(access)
                        && (access.mode() != Access.Mode.LATEST
                                || access.location().store(age).value != access.operand()));
    }

    private static int firstOvertaken(Location location, int age) {
        int first = Integer.MAX_VALUE;
        for (int later = 0; later < age; later++) {
            Event event = location.store(later).event;
            first = event == null ? first : Math.min(first, event.number);
        }
        return first;
    }

    /** A thread's digest after an access. With the store that follows it, the digests fix the modification order. */
    long digestAfter(ExploredThread thread, Access access, int age) {
        ExploredThread awaited = access.awaited();
        long digest = Digest.mix(
                thread.history,
                awaited != null ? awaited.history : access.location().store(age).digest());
        return age > 0 && access.type() == Access.Type.STORE
                ? Digest.mix(digest, access.location().store(age - 1).digest())
                : digest;
    }

    private Event event(ExploredThread thread, Access access, int age, Event.Span span) {
        // A waker learns nothing from earlier wakes, so their order does not matter.
        boolean acquires = access.reads()
                && switch (access.mode()) {
                    case OPAQUE, LATEST -> false;
                    case ORDERED, VOLATILE -> true;
                    case SIGNAL -> !access.writes(age);
                };
        int[] clock = acquires ? Clocks.join(thread.clock, access.location().store(age).released) : thread.clock;
        return new Event(thread, access, age, events, clock, span);
    }

    /** Makes an access. The caller then changes the word itself, if the access has written and its age is 0. */
    Event perform(ExploredThread thread, Access access, int age) {
        Location location = access.location();
        Event event = event(thread, access, age, thread.enterSpan(location));
        events++;
        if (weak) {
            order.add(event, firstOvertaken(location, overtakesNothing(thread, access, age) ? 0 : age));
        }
        thread.clock = event.clock;
        if (access.reads()) {
            event.source.seenBy(thread);
            if (access.isOpaque()) {
                thread.acquirable = Clocks.join(thread.acquirable, event.source.released);
            }
        }
        if (event.writes) {
            store(thread, event, age);
        }
        return event;
    }

    private static void store(ExploredThread thread, Event event, int age) {
        Access access = event.access;
        int[] sequence =
                access.mode() == Access.Mode.OPAQUE ? sequenceOf(thread, access.location(), age) : thread.clock;
        int[] released = switch (access.mode()) {
            // RC11 lets a thread's later store go on with its release sequence. Java does not promise that, so it makes
            // stores visible but excuses no data race.
            case OPAQUE, LATEST -> Clocks.join(thread.released, Clocks.visibility(sequence));
            case ORDERED, VOLATILE -> thread.clock;
            case SIGNAL -> Clocks.visibility(thread.clock);
        };
        // An atomic update passes on what the store before it released.
        Store store = new Store(
                access.change().applyAsLong(event.source.value),
                event,
                access.reads() ? Clocks.join(released, event.source.released) : released,
                sequence);
        store.seenBy(thread);
        access.location().add(store, age);
        event.written = store;
    }

    private static int[] sequenceOf(ExploredThread thread, Location location, int from) {
        for (int age = from; age < location.remembered(); age++) {
            Store store = location.store(age);
            if (store.event != null && store.event.thread == thread.id) {
                return store.sequence;
            }
        }
        return Clocks.NONE;
    }

    void acquireFence(ExploredThread thread) {
        thread.endSpan();
        thread.clock = Clocks.join(thread.clock, thread.acquirable);
    }

    void releaseFence(ExploredThread thread) {
        thread.endSpan();
        thread.released = thread.clock;
        thread.tick();
    }

    /** Both of those, with a place in the volatile order. */
    Event fullFence(ExploredThread thread, Access access) {
        acquireFence(thread);
        Event event = perform(thread, access, 0);
        releaseFence(thread);
        return event;
    }
}
