package org.gcref.stress.bench;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A JMH benchmark with its parameters.
 *
 * @param warmUps how many runs in each JVM are not counted
 * @param ordinaryPages whether the JVM does without the huge pages that the launcher asks for
 */
public record Workload(
        Class<? extends HeapBenchmark> benchmark,
        Map<String, String> parameters,
        int warmUps,
        int measurements,
        boolean ordinaryPages) {

    private static Workload of(
            Class<? extends HeapBenchmark> benchmark, int warmUps, int measurements, Map<String, Object> parameters) {
        Map<String, String> texts = new LinkedHashMap<>();
        parameters.forEach((key, value) -> texts.put(key, value.toString()));
        return new Workload(benchmark, texts, warmUps, measurements, false);
    }

    /** The same on the pages that a peer gets, which asks for no others. */
    public Workload onOrdinaryPages() {
        return new Workload(benchmark, parameters, warmUps, measurements, true);
    }

    /** One full collection of a tree, in a heap where every collector has ample room. */
    public static Workload tree(int depth) {
        return tree(depth, Garbage.NONE, 1.0 / 5);
    }

    /** One full collection of a tree that takes this share of the heap. */
    public static Workload tree(int depth, Garbage garbage, double residency) {
        return of(
                TreeBenchmark.class, 8, 12, Map.of("depth", depth, "garbage", garbage.name(), "residency", residency));
    }

    /** One full collection of the graph in a file. */
    public static Workload graph(Path file) {
        return of(GraphBenchmark.class, 5, 7, Map.of("file", file));
    }

    /** A whole run of GCBench, whose first tree has this depth. */
    public static Workload gcBench(int depth) {
        return of(GcBenchmark.class, 2, 3, Map.of("depth", depth));
    }

    /** A lazy stream of this many cells, of which the newest are kept. */
    public static Workload stream(int cells, int kept) {
        return of(StreamBenchmark.class, 5, 7, Map.of("cells", cells, "kept", kept));
    }

    /** A client that keeps this many megabytes live, and stores to few of their pages or to all. */
    public static Workload pauses(int megabytes, boolean dirtiesAll) {
        return of(PauseBenchmark.class, 1, 1, Map.of("megabytes", megabytes, "dirtiesAll", dirtiesAll));
    }

    /** A whole run of a program. With more threads than cores the JIT is slow to finish, so there are many warm-ups. */
    public static Workload sparks(SparkProgram program, int size, int threads) {
        return of(SparkBenchmark.class, 7, 5, Map.of("program", program.name(), "size", size, "threads", threads));
    }
}
