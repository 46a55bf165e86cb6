package org.gcref.stress.bench;

import java.util.Map;

/**
 * A JMH benchmark with its parameters.
 *
 * @param warmUps how many runs in each JVM are not counted
 */
public record Workload(
        Class<? extends HeapBenchmark> benchmark, Map<String, String> parameters, int warmUps, int measurements) {
    /** One full collection of a tree. */
    public static Workload tree(int depth, Garbage garbage) {
        return new Workload(
                TreeBenchmark.class, Map.of("depth", Integer.toString(depth), "garbage", garbage.name()), 8, 12);
    }

    /** A client that keeps this many megabytes live, and stores to few of their pages or to all. */
    public static Workload pauses(int megabytes, boolean dirtiesAll) {
        return new Workload(
                PauseBenchmark.class,
                Map.of("megabytes", Integer.toString(megabytes), "dirtiesAll", Boolean.toString(dirtiesAll)),
                1,
                1);
    }

    /** A whole run of a program. With more threads than cores the JIT is slow to finish, so there are many warm-ups. */
    public static Workload sparks(SparkProgram program, int size, int threads) {
        return new Workload(
                SparkBenchmark.class,
                Map.of("program", program.name(), "size", Integer.toString(size), "threads", Integer.toString(threads)),
                7,
                5);
    }
}
