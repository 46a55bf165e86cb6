package org.gcref.spec.machine;

import java.util.Optional;

/** A collector's check of each write to some words, at the moment that it lands. It reads with {@link Words#peek}. */
@FunctionalInterface
public interface WriteMonitor {
    /** What is wrong with replacing {@code old} by {@code value}, or nothing. */
    Optional<String> check(int index, long old, long value);
}
