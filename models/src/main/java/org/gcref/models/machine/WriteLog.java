package org.gcref.models.machine;

import java.util.Optional;
import java.util.function.IntConsumer;

/** Which line last changed a word, in words such as "last written at File.java:12". Only a traced run knows. */
public interface WriteLog {
    WriteLog NONE = new WriteLog() {};

    default Optional<String> ofHeapWord(long address) {
        return Optional.empty();
    }

    /**
     * How many words after one that a view has just shown are sure to be zero too, because the machine has never written
     * them; at most {@code most}.
     *
     * @param show has the view show the word that is so many further on
     */
    default int zerosAfter(int most, IntConsumer show) {
        return 0;
    }

    /** For a root slot that holds this value. */
    default Optional<String> ofRoot(long value) {
        return Optional.empty();
    }
}
