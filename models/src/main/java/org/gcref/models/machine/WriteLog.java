package org.gcref.models.machine;

import java.util.Optional;

/** Which line last changed a word, in words such as "last written at File.java:12". Only a traced run knows. */
public interface WriteLog {
    WriteLog NONE = new WriteLog() {};

    default Optional<String> ofHeapWord(long address) {
        return Optional.empty();
    }

    /** For a root slot that holds this value. */
    default Optional<String> ofRoot(long value) {
        return Optional.empty();
    }
}
