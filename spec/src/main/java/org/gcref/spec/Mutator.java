package org.gcref.spec;

import org.gcref.spec.qual.Address;

/**
 * One thread's access to a heap. A program never sees an address: it holds objects in numbered root slots, and every
 * {@code int} below that is not a field or an index names a slot. An updated thunk is invisible: each operation acts on
 * its value.
 *
 * <p>A mutator is used by one thread at a time, and is <em>running</em> or <em>idle</em>. A collection that stops the
 * world waits until every running mutator is inside an operation, so a thread must go {@link #idle} before it blocks.
 * Any operation may stop for a collection, but only before it takes effect.
 *
 * <p>Pointer stores and updates publish: whoever loads the pointer sees the object whole. A load that races with stores
 * returns one of the values that the field has held.
 *
 * <p>An operation that the object does not allow throws {@link MisuseException} and changes nothing.
 * An interrupt disturbs no operation, and stays set.
 */
public interface Mutator extends AutoCloseable {
    /** Stands for null wherever a slot is only read. */
    int NULL = -1;

    /**
     * Allocates an object with null pointers and zero data, of kind {@link Kind#MUTABLE}.
     *
     * @return false if memory is exhausted; the slot and every object are then unchanged
     */
    boolean allocateMutable(int to, long pointers, long dataWords);

    /**
     * Allocates an object that points to what the slots in {@code fields} hold. The arrays are not kept. The kind is
     * not {@link Kind#WEAK}.
     *
     * @return false if memory is exhausted; the slot and every object are then unchanged
     */
    boolean allocate(int to, Kind kind, int[] fields, long[] data);

    void copy(int to, int from);

    void load(int to, int object, int field);

    void store(int object, int field, int value);

    long loadData(int object, int index);

    void storeData(int object, int index, long value);

    /** Makes a thunk stand for a value, which is neither null nor the thunk itself. */
    void update(int thunk, int value);

    /** Whether two slots hold the same object, or both null. Unspecified for two immutable objects. */
    boolean same(int first, int second);

    /**
     * Puts an object in this mutator's pool of <em>sparks</em>: work that any mutator may take. It is a root until one
     * does, even if this mutator detaches first. Needs {@link Feature#SPARKS}.
     */
    default void spark(int object) {
        throw Feature.SPARKS.unsupported();
    }

    /**
     * Takes this mutator's newest spark, or else the oldest of another pool. The slot becomes null if none is found,
     * which may happen in spite of a spark that another mutator is adding meanwhile.
     */
    default void takeSpark(int to) {
        throw Feature.SPARKS.unsupported();
    }

    /**
     * As {@link #allocateMutable}, for an object whose address never changes. Needs {@link Feature#PINNING}.
     */
    default boolean allocatePinned(int to, long pointers, long dataWords) {
        throw Feature.PINNING.unsupported();
    }

    /**
     * Allocates a weak pointer. It keeps its value while both it and its key, a mutable object, are reachable, and a
     * path from the value to the key does not count. Needs {@link Feature#WEAK_POINTERS}.
     *
     * @return false if memory is exhausted
     */
    default boolean allocateWeak(int to, int key, int value) {
        throw Feature.WEAK_POINTERS.unsupported();
    }

    /** Loads a weak pointer's value, which is null once a collection has found the key dead. */
    default void deref(int to, int weak) {
        throw Feature.WEAK_POINTERS.unsupported();
    }

    /**
     * Gives a mutable object a finaliser. The collection that finds the object dead clears the weak pointers that have
     * it as their key, and then queues it, once for each finaliser. Needs {@link Feature#FINALISERS}.
     *
     * @param tag the program's own number for what is to be done
     */
    default void addFinaliser(int object, long tag) {
        throw Feature.FINALISERS.unsupported();
    }

    /**
     * Takes any one object from the queue, which has kept it and all that it reaches, and returns its finaliser's tag.
     * It is then an ordinary object. If the queue is empty the slot becomes null, and the result is 0.
     */
    default long takeFinalised(int to) {
        throw Feature.FINALISERS.unsupported();
    }

    /**
     * Makes a stable pointer: a number that stands for an object, and keeps it, until it is freed. No number is given
     * out twice. Needs {@link Feature#STABLE_POINTERS}.
     */
    default long makeStable(int object) {
        throw Feature.STABLE_POINTERS.unsupported();
    }

    /** Loads the object of any mutator's stable pointer. One that has been freed is a {@link MisuseException}. */
    default void lookUpStable(int to, long handle) {
        throw Feature.STABLE_POINTERS.unsupported();
    }

    /** Frees any mutator's stable pointer. One that has been freed already is a {@link MisuseException}. */
    default void freeStable(long handle) {
        throw Feature.STABLE_POINTERS.unsupported();
    }

    /** Returns after a collection of at least this scope has begun and ended. */
    void collect(Scope scope);

    /** Runs {@code inspection} while the world is stopped and the {@link HeapView} is valid, collecting nothing. */
    void inspect(Runnable inspection);

    /** Attaches an idle mutator with a copy of this one's slots, for another thread to {@link #resume}. */
    Mutator fork();

    /** Lets collections go ahead without this thread. Its slots stay roots. Only {@link #resume} may follow. */
    void idle();

    /** Makes an idle mutator run, after any collection that is under way. */
    void resume();

    /** Detaches a running mutator, and its slots cease to be roots. */
    @Override
    void close();

    int slots();

    /** What a slot holds at this moment, for the judges. Like {@link HeapView#word}, it is no safepoint. */
    @Address
    int peek(int slot);
}
