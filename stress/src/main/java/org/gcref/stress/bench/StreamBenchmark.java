package org.gcref.stress.bench;

import java.io.IOException;
import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.HeapSize;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Kind;
import org.gcref.spec.Layout;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.HardwareMachine;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/**
 * A lazy stream in a new heap. Each cell updates the thunk at the end of the one before, so old objects come to point at
 * young ones, which is the case that eager promotion is for. The figure {@code collectionNanos} leaves out the mutator.
 */
public class StreamBenchmark extends HeapBenchmark {
    private static final int HEAD = 0;
    private static final int REST = 1;
    private static final int NEXT = 2;
    private static final int CELL = 3;

    @Param("0")
    public int cells;

    /** How many of the newest cells are live. */
    @Param("0")
    public int kept;

    private @Nullable Opened opened;

    private record Opened(Heap heap, Mutator mutator, Stopwatch stopwatch) {}

    private static final class Stopwatch implements HeapObserver {
        private long nanos;

        @Override
        public void beforeCollection(Scope scope) {
            nanos -= System.nanoTime();
        }

        @Override
        public void afterCollection(Layout layout) {
            nanos += System.nanoTime();
        }
    }

    /** The heap's share holds a third more than the most that is live, which is three words for each kept cell. */
    @Setup(Level.Iteration)
    public void open() {
        Subject subject = subject();
        Stopwatch stopwatch = new Stopwatch();
        int words = HeapSize.holding(subject.guarantees(), 4L * kept + 16);
        Heap heap = subject.collector().open(new HardwareMachine(), words, subject.settings(), stopwatch);
        opened = new Opened(heap, heap.attach(CELL + 1), stopwatch);
    }

    @Benchmark
    public void run() {
        Mutator mutator = opened(opened).mutator();
        SparkProgram.Cells maker = new SparkProgram.Cells(mutator);
        maker.cell(REST, Kind.THUNK, Mutator.NULL, 0);
        mutator.copy(HEAD, REST);
        for (int index = 0; index < cells; index++) {
            maker.cell(NEXT, Kind.THUNK, Mutator.NULL, index + 1);
            maker.cell(CELL, Kind.IMMUTABLE, NEXT, index);
            mutator.update(REST, CELL);
            mutator.copy(REST, NEXT);
            if (index >= kept) {
                mutator.load(HEAD, HEAD, 0);
            }
        }
    }

    @TearDown(Level.Iteration)
    public void verifyAndClose() throws IOException {
        Opened state = opened(opened);
        Mutator mutator = state.mutator();
        for (int index = cells - kept; index <= cells; index++) {
            if (mutator.loadData(HEAD, 0) != index) {
                throw new IllegalStateException("cell " + index + " of the stream is damaged");
            }
            mutator.load(HEAD, HEAD, 0);
        }
        record(state.heap(), mutator, Map.of("collectionNanos", state.stopwatch().nanos));
        mutator.close();
        state.heap().close();
    }
}
