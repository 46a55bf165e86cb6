package org.gcref.spec.machine;

import org.checkerframework.checker.nullness.qual.NonNull;

/** One shared reference to an immutable value, with volatile accesses. */
public interface Cell<T extends @NonNull Object> {
    T get();

    void set(T value);

    /** Reads the value for a judge or a {@link Monitor}. A checking machine does not count this as an access. */
    T peek();
}
