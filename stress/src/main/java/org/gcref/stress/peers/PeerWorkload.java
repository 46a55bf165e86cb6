package org.gcref.stress.peers;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.gcref.stress.bench.Scratch;
import org.gcref.stress.bench.Workload;
import org.gcref.stress.graphs.Graph;
import org.gcref.stress.programs.GcBench;

/**
 * One piece of work, for our collectors and for the peers.
 *
 * <p>A peer's program gets {@code graph FILE} or {@code gcbench DEPTH}, and then a number of runs. It prints the
 * nanoseconds of each run on a line, and last a tally of what it finds in its heap afterwards.
 *
 * @param objects those that are live in a graph, or that GCBench allocates
 * @param tally what a peer must find
 * @param heapWords for the peers that take a size
 * @param pure whether a language without mutation can do it
 */
public record PeerWorkload(
        String description,
        long objects,
        Workload workload,
        List<String> arguments,
        long tally,
        long heapWords,
        boolean pure) {

    /** One full collection of a graph. */
    public static PeerWorkload of(String what, Graph graph, Scratch scratch) throws IOException {
        Path file = scratch.save(graph);
        return new PeerWorkload(
                "One full collection of " + what,
                graph.objects(),
                Workload.graph(file),
                List.of("graph", file.toString()),
                graph.objects(),
                5 * graph.words(),
                graph.pointsOnlyBack());
    }

    public static PeerWorkload of(GcBench bench) {
        return new PeerWorkload(
                "A whole run of GCBench",
                bench.objects(),
                Workload.gcBench(bench.depth()),
                List.of("gcbench", Integer.toString(bench.depth())),
                bench.tally(),
                bench.heapWords(),
                false);
    }
}
