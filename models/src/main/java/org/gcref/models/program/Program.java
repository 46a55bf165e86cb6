package org.gcref.models.program;

import org.gcref.models.oracle.CheckedMutator;

/** Something to do to a heap. */
public interface Program {
    int heapWords();

    /** The number of root slots that each of its mutators has. */
    int slots();

    /** A slot's name in messages. */
    String slotName(int slot);

    /** Text that differs if the program does, for telling which one a replay token is for. */
    default String identity() {
        return getClass().getName();
    }

    /** Whether the program simply ends, and passes, at an allocation that the collector is entitled to refuse. */
    default boolean mayEndEarly() {
        return false;
    }

    void run(CheckedMutator main);
}
