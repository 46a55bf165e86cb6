package org.gcref.models.machine;

import java.util.Optional;
import java.util.function.IntConsumer;

/** Which line last changed or read a word, in words such as "last written at File.java:12". Only a traced run knows. */
public interface AccessLog {
    AccessLog NONE = new AccessLog() {};

    default Optional<String> ofHeapWord(long address) {
        return Optional.empty();
    }

    /** To follow a message: the last changes of the words that a collector's view looks at to answer a question. */
    default String behind(Runnable look) {
        return "";
    }

    /** The same, of the words that the waiting threads wait on. */
    default String ofWaits() {
        return "";
    }

    /** The same, of the word that was read last of all. */
    default String lastRead() {
        return "";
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
