package org.gcref.models.external.protocol;

/** What a slot holds, as the process describes it. */
public sealed interface Held {
    /**
     * An object from {@code new}.
     *
     * @param id 0 in version 1
     * @param address only ever compared; empty if the process gives none
     */
    record Found(long id, long pointers, long dataWords, String address) implements Held {}

    /** The replies of one word. */
    enum Word implements Held {
        NULL,
        FREED,
        REFERENCE
    }
}
