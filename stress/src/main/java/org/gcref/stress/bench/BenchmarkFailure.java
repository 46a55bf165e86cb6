package org.gcref.stress.bench;

/** A benchmark's process failed, or found its data damaged. */
public final class BenchmarkFailure extends RuntimeException {
    public BenchmarkFailure(String message) {
        super(message);
    }
}
