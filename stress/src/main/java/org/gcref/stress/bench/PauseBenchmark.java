package org.gcref.stress.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.Heap;
import org.gcref.spec.Mutator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Pauses as a mutator feels them. A {@link Forest} serves requests back to back, each a few microseconds of work, and
 * reads the clock between them. Whatever makes one slow counts, the operating system included.
 */
public class PauseBenchmark extends HeapBenchmark {
    /** A request that takes longer than this has been paused. */
    private static final long PAUSE_NANOS = 50_000;

    /** A run allocates this many times the live data, in a heap whose share holds that data twice. */
    private static final int TURNOVER = 20;

    @Param("0")
    public int megabytes;

    @Param("false")
    public boolean dirtiesAll;

    private @Nullable Opened opened;
    private final List<Long> pauses = new ArrayList<>();
    private long elapsed;

    private record Opened(Heap heap, Mutator mutator, Forest forest, long requests) {}

    @Setup(Level.Trial)
    public void open() {
        Subject subject = subject();
        long live = ((long) megabytes << 20) / Long.BYTES;
        Heap heap = open(subject, (int) (2 * live * 100 / subject.guarantees().sharePercent()));
        Mutator mutator = heap.attach(Forest.SLOTS);
        int trees = (int) (live / Forest.TREE_WORDS);
        Forest forest = new Forest(mutator, trees, dirtiesAll);
        opened = new Opened(heap, mutator, forest, (long) TURNOVER * trees);
        forest.plant();
    }

    @Benchmark
    public void serve() {
        Opened state = opened(opened);
        pauses.clear();
        long start = System.nanoTime();
        long last = start;
        for (long request = 0; request < state.requests(); request++) {
            state.forest().request();
            long now = System.nanoTime();
            if (now - last > PAUSE_NANOS) {
                pauses.add(now - last);
            }
            last = now;
        }
        elapsed = last - start;
    }

    @TearDown(Level.Iteration)
    public void recordPauses() throws IOException {
        Opened state = opened(opened);
        Collections.sort(pauses);
        Map<String, Number> figures = new LinkedHashMap<>();
        figures.put("requestsPerSecond", state.requests() * 1e9 / elapsed);
        figures.put("pauses", pauses.size());
        for (int percent : new int[] {50, 90, 99, 100}) {
            figures.put(
                    "p" + percent + "Nanos",
                    pauses.isEmpty() ? 0 : pauses.get((pauses.size() * percent + 99) / 100 - 1));
        }
        record(state.heap(), state.mutator(), figures);
    }

    @TearDown(Level.Trial)
    public void verifyAndClose() {
        Opened state = opened(opened);
        state.forest().verify();
        state.mutator().close();
        state.heap().close();
    }
}
