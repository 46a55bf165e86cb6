package org.gcref.stress.programs;

import java.io.Serializable;
import java.util.Map;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Mutator;

/** A whole program with its size. It is a value, so that it can be sent to the JVM that times it. */
public interface Program extends Serializable {
    String name();

    int heapWords(Guarantees guarantees);

    int slots();

    /** Makes what the program starts from, in an empty heap. This is not timed. */
    Run prepare(Mutator mutator, Meter meter);

    /** A program that is ready to run once. */
    interface Run {
        void run();

        /**
         * Checks the result, and returns the program's own figures. This is not timed.
         *
         * @throws IllegalStateException if the result is wrong
         */
        Map<String, Number> check();
    }
}
