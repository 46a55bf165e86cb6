package org.gcref.spec;

import java.util.List;
import java.util.Optional;
import org.gcref.spec.qual.Address;

/**
 * A heap's raw state. The judges decode it themselves, so they need not trust the collector's reading of it. Nothing
 * here synchronises or reaches a safepoint.
 */
public interface HeapView {
    /** The owner of an object in no local heap. */
    long GLOBAL = 0;

    /** The owner of an address in a block that is not in use. */
    long FREE = -1;
    /** One word of object space. May be called at any time. */
    long word(@Address int address);

    /** What every word is used for, in address order. Valid while the world is stopped. */
    List<Region> regions();

    /** The attached mutators, oldest first, which is the order of the roots. Valid while the world is stopped. */
    List<? extends Mutator> mutators();

    /**
     * The pointers in all spark pools, in their order as roots, which follow the slots. Valid while the world is
     * stopped.
     */
    default long[] sparks() {
        return new long[0];
    }

    /**
     * The stable pointers by handle, in their order as roots, which follow the sparks. Valid while the world is
     * stopped.
     */
    default List<Entry> stablePointers() {
        return List.of();
    }

    /** The queue of objects to be finalised, by tag: the last of the roots. Valid while the world is stopped. */
    default List<Entry> finalised() {
        return List.of();
    }

    /** The finalisers whose objects have not been found dead. Valid while the world is stopped. */
    default List<Entry> finalisers() {
        return List.of();
    }

    /** The objects that {@link Mutator#pin} holds, in any order, each with its count. Valid while the world is stopped. */
    default List<Entry> pins() {
        return List.of();
    }

    /**
     * The identity hashes that the collector has saved, each with its object, if it can list them. A lost one then shows at
     * once, and not only if the program asks again. Valid while the world is stopped.
     */
    default Optional<List<Entry>> hashes() {
        return Optional.empty();
    }

    /**
     * The local heap that an object is in, as a positive number; or {@link #GLOBAL} or {@link #FREE}. Valid at any
     * time.
     */
    default long ownerOf(@Address int object) {
        return GLOBAL;
    }

    /** The number of a mutator's local heap. */
    default long ownerOf(Mutator mutator) {
        return GLOBAL;
    }
}
