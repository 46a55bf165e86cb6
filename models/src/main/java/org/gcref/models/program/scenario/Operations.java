package org.gcref.models.program.scenario;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.gcref.models.oracle.heap.Census;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Kind;
import org.gcref.spec.Scope;

/**
 * What one thread of a scenario does to a heap. Most are as in {@link Mutator}, and each throws {@link IllegalUse} if the
 * program may not do it. An allocation that {@code mayFail} is one whose refusal the program is ready for.
 */
public interface Operations {
    Guarantees guarantees();

    FeatureOperations features();

    /** Notes which line the thread is at, for failures. */
    void at(int line);

    int line();

    /** Notes a statement that has done nothing. */
    void skip();

    boolean allocateMutable(int to, long pointers, long dataWords, boolean mayFail);

    boolean allocate(int to, Kind kind, int[] fields, long[] data, boolean mayFail);

    void copy(int to, int from);

    void load(int to, int object, int field);

    void store(int object, int field, int value);

    long loadData(int object, int index);

    void storeData(int object, int index, long value);

    void update(int thunk, int value);

    boolean same(int first, int second);

    boolean isNull(int slot);

    Census collect(Scope scope);

    /** Runs a collection of one of the collector's own kinds. */
    void collectAs(String kind);

    /** Goes idle, and comes back. */
    void idle();

    /** Runs each body on a thread of its own, with a copy of this one's roots, and waits for them all. */
    void runThreads(List<Consumer<Operations>> bodies);

    /** Whether a thread that waits lets the others go on. */
    boolean isFair();

    /** Repeats some operations until they say true. False if they never will. */
    boolean spinUntil(BooleanSupplier operations);

    default void repeat(long times, Runnable pass) {
        for (long done = 0; done < times; done++) {
            pass.run();
        }
    }

    /** Puts new objects at the head of a list, linked by their first field, until there is no room. */
    default void fill(int list, int temporary, long pointers, long dataWords) {
        while (allocateMutable(temporary, pointers, dataWords, true)) {
            store(temporary, 0, list);
            copy(list, temporary);
        }
    }
}
