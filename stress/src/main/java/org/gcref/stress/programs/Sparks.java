package org.gcref.stress.programs;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;

/** A parallel program in the style of a lazy language: the main mutator sparks {@link Task}s, and threads take them. */
public record Sparks(Task task, int size, int threads) implements Program {
    /** The programs that compare local heaps with a heap that all threads share. */
    public static List<Program> parallelPrograms(int size, int threads) {
        List<Program> programs = new ArrayList<>();
        Stream.of(Task.values()).forEach(task -> programs.add(new Sparks(task, size, threads)));
        programs.add(new Messages(4 << size, threads));
        return programs;
    }

    /** Ample for a program that has this many tasks or messages: 128 MB from 4,096 on. */
    static int heapWords(int pieces) {
        return Math.max(1 << 8, Math.min(1 << 12, pieces)) << 12;
    }

    @Override
    public String name() {
        return task.toString();
    }

    @Override
    public int heapWords(Guarantees guarantees) {
        return heapWords(4 << size);
    }

    @Override
    public int slots() {
        return Task.WORK + size + 2;
    }

    @Override
    public Run prepare(Mutator main, Meter meter) {
        return new Run() {
            private long sum;

            @Override
            public void run() {
                List<Mutator> workers = Threads.fork(main, threads);
                sparkAll(main);
                Threads.sum(main, workers, (worker, number) -> work(worker));
                for (; !main.same(Task.WORK, Mutator.NULL); main.load(Task.WORK, Task.WORK, 1)) {
                    main.load(Task.TASK, Task.WORK, 0);
                    sum += main.loadData(Task.TASK, 0);
                }
            }

            @Override
            public Map<String, Number> check() {
                Cells.expect("the result of " + task, sum, task.expected(size));
                return Map.of();
            }
        };
    }

    /** The tasks are kept in a list, from which the results are read at the end. */
    private void sparkAll(Mutator main) {
        Cells cells = new Cells(main);
        for (int number = 0; number < task.tasks(size); number++) {
            cells.cell(Task.VALUE, Kind.THUNK, Mutator.NULL, 1);
            cells.cell(Task.TASK, Kind.THUNK, Task.VALUE, number);
            main.spark(Task.TASK);
            Cells.require(main.allocate(Task.WORK, Kind.IMMUTABLE, new int[] {Task.TASK, Task.WORK}, new long[0]));
        }
    }

    /** Returns how many tasks it has done. */
    private long work(Mutator worker) {
        Cells cells = new Cells(worker);
        long done = 0;
        for (worker.takeSpark(Task.TASK); !worker.same(Task.TASK, Mutator.NULL); worker.takeSpark(Task.TASK)) {
            task.evaluate(cells, size, (int) worker.loadData(Task.TASK, 0));
            done++;
        }
        return done;
    }
}
