package org.gcref.stress.bench;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Heap;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Task;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** One run of a {@link SparkProgram} in a new heap: the main mutator sparks the tasks, and threads take them. */
public class SparkBenchmark extends HeapBenchmark {
    private static final int HEAP_WORDS = 1 << 24;

    @Param("QUEENS")
    public SparkProgram program = SparkProgram.QUEENS;

    @Param("0")
    public int size;

    @Param("0")
    public int threads;

    private @Nullable Opened opened;
    private long result;

    private record Opened(Heap heap, Mutator main) {}

    @Setup(Level.Iteration)
    public void open() {
        Heap heap = open(subject(), HEAP_WORDS);
        opened = new Opened(heap, heap.attach(SparkProgram.slots(size)));
    }

    @Benchmark
    public void run() {
        Mutator main = opened(opened).main();
        List<Mutator> workers = Stream.generate(main::fork).limit(threads).toList();
        // The tasks are kept in a list, from which the results are read at the end.
        SparkProgram.Cells cells = new SparkProgram.Cells(main);
        for (int task = 0; task < program.tasks(size); task++) {
            cells.cell(SparkProgram.VALUE, Kind.THUNK, Mutator.NULL, 1);
            cells.cell(SparkProgram.TASK, Kind.THUNK, SparkProgram.VALUE, task);
            main.spark(SparkProgram.TASK);
            Tree.require(main.allocate(
                    SparkProgram.WORK, Kind.IMMUTABLE, new int[] {SparkProgram.TASK, SparkProgram.WORK}, new long[0]));
        }
        main.idle();
        Machine machine = new HardwareMachine();
        workers.stream()
                .map(worker -> machine.spawn("mutator", () -> work(worker)))
                .toList()
                .forEach(Task::join);
        main.resume();
        long sum = 0;
        for (; !main.same(SparkProgram.WORK, Mutator.NULL); main.load(SparkProgram.WORK, SparkProgram.WORK, 1)) {
            main.load(SparkProgram.TASK, SparkProgram.WORK, 0);
            sum += main.loadData(SparkProgram.TASK, 0);
        }
        result = sum;
    }

    private void work(Mutator worker) {
        worker.resume();
        try (worker) {
            SparkProgram.Cells cells = new SparkProgram.Cells(worker);
            for (worker.takeSpark(SparkProgram.TASK);
                    !worker.same(SparkProgram.TASK, Mutator.NULL);
                    worker.takeSpark(SparkProgram.TASK)) {
                program.evaluate(cells, size, (int) worker.loadData(SparkProgram.TASK, 0));
            }
        }
    }

    @TearDown(Level.Iteration)
    public void verifyAndClose() throws IOException {
        Opened state = opened(opened);
        if (result != program.expected(size)) {
            throw new IllegalStateException(program + " gave " + result + ", not " + program.expected(size));
        }
        record(state.heap(), state.main(), Map.of());
        state.main().close();
        state.heap().close();
    }
}
