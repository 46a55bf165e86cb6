package org.gcref.stress.bench;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gcref.stress.programs.GcBench;
import org.gcref.stress.programs.Program;
import org.gcref.stress.programs.Requests;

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

    /** Whole runs of jobs, which take turns. The counts are for each of them; see {@link Timing#part}. */
    public static Workload jobs(List<Job> jobs, int warmUps, int measurements) {
        return of(
                ProgramBenchmark.class,
                warmUps * jobs.size(),
                measurements * jobs.size(),
                Map.of("jobs", ProgramBenchmark.encode(jobs)));
    }

    public static Workload program(Program program, int warmUps, int measurements) {
        return jobs(List.of(new Job(program, Map.of())), warmUps, measurements);
    }

    /** A whole run of GCBench, whose first tree has this depth. */
    public static Workload gcBench(int depth) {
        return program(new GcBench(depth), 2, 3);
    }

    /** A client that keeps this many megabytes live, and stores to few of their pages or to all. */
    public static Workload pauses(int megabytes, boolean dirtiesAll) {
        return program(new Requests(((long) megabytes << 20) / Long.BYTES, 20, dirtiesAll), 1, 1);
    }
}
