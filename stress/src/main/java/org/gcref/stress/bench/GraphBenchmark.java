package org.gcref.stress.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.Subject;
import org.gcref.models.oracle.heap.Census;
import org.gcref.spec.Heap;
import org.gcref.spec.Scope;
import org.gcref.stress.graphs.Graph;
import org.gcref.stress.graphs.LoadedGraph;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** One full collection of a live {@link Graph}. Its last figures are those of the check at the end. */
public class GraphBenchmark extends HeapBenchmark {
    private static final Duration WARM_UP = Duration.ofSeconds(1);

    @Param("")
    public String file = "";

    private @Nullable Opened opened;

    private record Opened(Heap heap, LoadedGraph graph) {}

    @Setup(Level.Trial)
    public void open() throws IOException {
        Subject subject = subject();
        Graph graph = Graph.read(Path.of(file));
        Heap heap = open(subject, LoadedGraph.heapWords(graph, subject.guarantees()));
        opened = new Opened(heap, LoadedGraph.load(graph, heap, () -> {}));
        // A few short runs would end while the JIT still has one of the workers' cores.
        for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP.toNanos(); ) {
            collect();
        }
    }

    @Benchmark
    public void collect() {
        opened(opened).graph().mutator().collect(Scope.FULL);
    }

    @TearDown(Level.Iteration)
    public void recordStatistics() throws IOException {
        record(opened(opened).heap(), opened(opened).graph().mutator(), Map.of());
    }

    @TearDown(Level.Trial)
    public void verifyAndClose() throws IOException {
        try (LoadedGraph graph = opened(opened).graph()) {
            Census census = graph.verify(subject().guarantees());
            long pointers =
                    census.distances().stream().mapToLong(count -> count).sum();
            double near = (double) census.distances().get(0) / Math.max(1, pointers);
            record(
                    opened(opened).heap(),
                    graph.mutator(),
                    Map.of("liveWords", census.liveWords(), "pointersWithin64Bytes", near));
        }
    }
}
