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

    /** The most raw roots that one mutator can have. They are numbered from 0. */
    int MAX_RAW_ROOTS = 1 << 24;

    /**
     * Allocates an object with null pointers and zero data, of kind {@link Kind#MUTABLE}.
     *
     * @return false if memory is exhausted, or no header {@linkplain Header#fits fits} the counts; the slot and every object
     *     are then unchanged
     */
    boolean allocateMutable(int to, long pointers, long dataWords);

    /**
     * Allocates an object that points to what the slots in {@code fields} hold. The arrays are not kept. The kind is
     * not {@link Kind#WEAK}.
     *
     * @return false if memory is exhausted; the slot and every object are then unchanged
     */
    boolean allocate(int to, Kind kind, int[] fields, long[] data);

    /** Makes one slot hold what another does. */
    void copy(int to, int from);

    /** Loads a pointer field into a slot. */
    void load(int to, int object, int field);

    /** Stores what a slot holds in a pointer field of a mutable object. */
    void store(int object, int field, int value);

    /** A data word of an object. */
    long loadData(int object, int index);

    /** Stores a data word of a mutable object. */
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

    /**
     * Copies pointer fields to a mutable object, from a mutable or an immutable one. The ranges may overlap, and the result
     * is as if all were read before any is written. Another thread sees each field change at once, but not the range.
     * Needs {@link Feature#BULK_COPY}.
     */
    default void copyFields(int source, int sourceField, int target, int targetField, int count) {
        throw Feature.BULK_COPY.unsupported();
    }

    /**
     * In one atomic step, stores a pointer if the field holds the expected object, which is mutable or null. Either way
     * {@code to} gets what the field held. It compares objects, as {@link #same} does, and never fails spuriously.
     * Needs {@link Feature#COMPARE_AND_SWAP}.
     *
     * @return whether it stored
     */
    default boolean compareAndSwap(int to, int object, int field, int expected, int value) {
        throw Feature.COMPARE_AND_SWAP.unsupported();
    }

    /**
     * A number that is the same, in every thread, for as long as a mutable object lives. Two objects may share one.
     * Needs {@link Feature#IDENTITY_HASHES}.
     */
    default long identityHash(int object) {
        throw Feature.IDENTITY_HASHES.unsupported();
    }

    /**
     * Keeps an object, which is no thunk, alive and at its address until some mutator has unpinned it as often as it has
     * been pinned. Needs {@link Feature#PIN_AND_UNPIN}.
     *
     * @return false if memory is exhausted, which it can be only if a pin has a {@link Capacity#pinCharge}
     */
    default boolean pin(int object) {
        throw Feature.PIN_AND_UNPIN.unsupported();
    }

    /** Undoes one {@link #pin}. An object that has none is a {@link MisuseException}. */
    default void unpin(int object) {
        throw Feature.PIN_AND_UNPIN.unsupported();
    }

    /**
     * Puts any word in one of this mutator's <em>raw roots</em>, which stand for a stack that is scanned conservatively.
     * They start as 0, and {@link #fork} copies them. A word that points into an object keeps that object, and keeps it
     * from moving; any other word does nothing. Needs {@link Feature#AMBIGUOUS_ROOTS}.
     */
    default void setRawRoot(int root, long word) {
        throw Feature.AMBIGUOUS_ROOTS.unsupported();
    }

    /** Puts in a raw root the address of one of an object's words, counting from its header. The slot then holds that header's. */
    default void setAmbiguous(int root, int object, int offset) {
        throw Feature.AMBIGUOUS_ROOTS.unsupported();
    }

    /** Takes the offset off what {@link #setAmbiguous} has left in a raw root, as the program that added it could. */
    default void loadAmbiguous(int to, int root) {
        throw Feature.AMBIGUOUS_ROOTS.unsupported();
    }

    /**
     * Allocates a soft reference to any object, which {@link #deref} reads. It keeps the object until a collection
     * chooses to clear it. One may do so if only soft references keep the object, and one must before an allocation
     * fails. Needs {@link Feature#SOFT_REFERENCES}.
     *
     * @return false if memory is exhausted
     */
    default boolean allocateSoft(int to, int referent) {
        throw Feature.SOFT_REFERENCES.unsupported();
    }

    /**
     * Allocates a phantom reference to any object. {@link #deref} gives null for it. It keeps nothing, and is cleared
     * when the object is not kept even for a finaliser. Needs {@link Feature#PHANTOM_REFERENCES}.
     *
     * @return false if memory is exhausted
     */
    default boolean allocatePhantom(int to, int referent) {
        throw Feature.PHANTOM_REFERENCES.unsupported();
    }

    /** Whether a collection has cleared a weak, soft or phantom reference. Needs {@link Feature#PHANTOM_REFERENCES}. */
    default boolean isCleared(int reference) {
        throw Feature.PHANTOM_REFERENCES.unsupported();
    }

    /**
     * Does one increment of a collection, and begins one if none is under way. Any operation may come between two
     * increments. Needs {@link Feature#INCREMENTS}.
     */
    default void step() {
        throw Feature.INCREMENTS.unsupported();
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

    /** How many slots it has. */
    int slots();

    /**
     * What a slot holds at this moment, for the judges, who look through indirections themselves. Like {@link
     * HeapView#word}, it is no safepoint.
     */
    @Address
    int peek(int slot);
}
