package org.gcref.spec.machine;

import java.util.Optional;

/** A collector's check of one of its own invariants. It reads with {@link Words#peek} and writes no word. */
@FunctionalInterface
public interface Monitor {
    /** What is wrong, or nothing if the invariant holds. */
    Optional<String> check();
}
