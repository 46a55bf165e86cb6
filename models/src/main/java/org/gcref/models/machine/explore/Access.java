package org.gcref.models.machine.explore;

import java.util.function.LongUnaryOperator;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A synchronising access: a point at which the scheduler chooses.
 *
 * @param operand for a CAS the value expected, for a spin the value that it waits to see changed, and for any other load the
 *     bits that its thread ignores
 * @param change what it writes, given what it reads
 * @param seen for a wait, the store that it has read already
 * @param awaited for a join, the thread
 */
record Access(
        Type type,
        Mode mode,
        Location location,
        long operand,
        LongUnaryOperator change,
        @Nullable Store seen,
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
        /** A full fence. Like a join, it has a location only for form's sake. */
        FENCE,
        JOIN
    }

    /** How an access orders others. */
    enum Mode {
        OPAQUE,
        /** An acquiring load or a releasing store. */
        ORDERED,
        VOLATILE,
        /** The opaque load of a spin, which goes on until it sees the latest store or another value. */
        LATEST,
        /** Carries visibility and orders nothing, as the fences in a wake and a wait do. */
        SIGNAL
    }

    /** One that writes nothing. */
    Access(
            Type type,
            Mode mode,
            Location location,
            long operand,
            @Nullable Store seen,
            @Nullable ExploredThread awaited) {
        this(type, mode, location, operand, LongUnaryOperator.identity(), seen, awaited);
    }

    boolean isEnabled() {
        return awaited != null ? awaited.hasEnded() : seen == null || location.store(0) != seen;
    }

    boolean touchesMemory() {
        return type != Type.FENCE && type != Type.JOIN;
    }

    /** Whether it neither acquires nor releases. */
    boolean isOpaque() {
        return mode == Mode.OPAQUE || mode == Mode.LATEST;
    }

    boolean reads() {
        return touchesMemory() && type != Type.STORE;
    }

    /** Whether it stores, if this is the value before it. */
    boolean writesAfter(long value) {
        return type == Type.STORE || type == Type.UPDATE || (type == Type.CAS && value == operand);
    }

    /** Whether it stores, if it comes after the store of this age. */
    boolean writes(int age) {
        return writesAfter(type == Type.CAS ? location.store(age).value : 0);
    }

    /** What its thread is told of a store that it reads. */
    long shown(Store store) {
        return isOpaqueLoad() ? store.value & ~operand : store.value;
    }

    boolean isOpaqueLoad() {
        return type == Type.LOAD && mode == Mode.OPAQUE;
    }

    /** Whether its thread could tell this age from 0. */
    boolean isStale(int age) {
        return age > 0 && !(isOpaqueLoad() && shown(location.store(age)) == shown(location.store(0)));
    }

    /** Whether the order of two accesses to this word can matter. Wakes commute, as do loads. */
    boolean conflicts(boolean firstWrites, boolean secondWrites) {
        return mode == Mode.SIGNAL ? firstWrites != secondWrites : firstWrites || secondWrites;
    }
}
