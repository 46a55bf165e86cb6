package org.gcref.models.machine.explore;

import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A synchronising access: a point at which the scheduler chooses.
 *
 * @param operand for a CAS the value expected, and for a wait the number of stores that it has seen
 * @param awaited for a join, the thread
 */
record Access(
        Type type,
        Mode mode,
        Location location,
        long operand,
        @Nullable ExploredThread awaited) {
    /** What an access does. */
    enum Type {
        LOAD,
        STORE,
        /** An atomic add or swap. */
        UPDATE,
        CAS,
        /** A load that can happen only after a further store. */
        WAIT,
        /** A full fence. Its location stands for the order of all fences. */
        FENCE,
        JOIN
    }

    /** How an access orders others. */
    enum Mode {
        OPAQUE,
        /** An acquiring load or a releasing store. */
        ORDERED,
        VOLATILE,
        /** Reads the latest store, and orders nothing: a load that is repeated until it does. */
        LATEST,
        /** The same, but carries visibility, as the fences in a wake and a wait do. */
        SIGNAL
    }

    boolean isEnabled() {
        return awaited != null ? awaited.hasEnded() : type != Type.WAIT || location.stores() > operand;
    }

    /** Whether it would store if it were made now. */
    boolean writes() {
        return switch (type) {
            case STORE, UPDATE, FENCE -> true;
            case CAS -> location.peek() == operand;
            case LOAD, WAIT, JOIN -> false;
        };
    }

    /** Whether the order of this and another thread's access can matter, if both were made now. */
    boolean conflictsWith(Access other) {
        return (location == other.location
                        && awaited == null
                        && other.awaited == null
                        && (mode == Mode.SIGNAL ? writes() != other.writes() : (writes() || other.writes())))
                || (type == Type.FENCE && other.mode == Mode.VOLATILE)
                || (other.type == Type.FENCE && mode == Mode.VOLATILE);
    }
}
