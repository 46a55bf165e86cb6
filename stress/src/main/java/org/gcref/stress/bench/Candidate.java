package org.gcref.stress.bench;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/** One row of a benchmark: a collector of ours, or a peer, with its work. Its {@code toString} labels the row. */
public interface Candidate {
    /** What one process measured: the times of its runs, and the figures of each. Warm-ups are left out. */
    record Sample(List<Long> nanos, List<Map<String, Double>> figures) {}

    String name();

    int workers();

    Map<String, String> settings();

    /**
     * Does the work in a new process, which checks its own result.
     *
     * @throws BenchmarkFailure if that process fails
     */
    Sample run() throws IOException;
}
