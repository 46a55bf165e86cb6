package org.gcref.stress.programs;

import java.util.List;
import java.util.Map;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;

/**
 * Threads in a ring, each of which sends short lists to the next, and does some work of its own for each. A channel is a
 * lazy stream: to send is to update the thunk at its end.
 *
 * @param messages how many each thread sends
 */
public record Messages(int messages, int threads) implements Program {
    private static final int OUT = 0;
    private static final int IN = 1;
    private static final int NEXT = 2;
    private static final int BODY = 3;
    private static final int CHANNELS = 4;

    private static final int BODY_CELLS = 8;
    private static final int WORK_CELLS = 256;

    /** How many more a thread may have sent than it has received. */
    private static final int WINDOW = 256;

    /** The number in the thunk at the end of a channel. */
    private static final long EMPTY = -1;

    @Override
    public String name() {
        return "messages";
    }

    @Override
    public int heapWords(Guarantees guarantees) {
        return Sparks.heapWords(messages);
    }

    @Override
    public int slots() {
        return CHANNELS + 1;
    }

    @Override
    public Run prepare(Mutator main, Meter meter) {
        Cells.require(main.allocateMutable(CHANNELS, threads, 0));
        for (int channel = 0; channel < threads; channel++) {
            new Cells(main).cell(NEXT, Kind.THUNK, Mutator.NULL, EMPTY);
            main.store(CHANNELS, channel, NEXT);
        }
        main.copy(NEXT, Mutator.NULL);
        List<Mutator> workers = Threads.fork(main, threads);
        main.copy(CHANNELS, Mutator.NULL);
        return new Run() {
            private long sum;

            @Override
            public void run() {
                sum = Threads.sum(main, workers, Messages.this::exchange);
            }

            @Override
            public Map<String, Number> check() {
                Cells.expect(
                        "the sum of the messages", sum, (long) threads * messages * BODY_CELLS * (BODY_CELLS + 1) / 2);
                return Map.of();
            }
        };
    }

    @SuppressWarnings("ThreadPriorityCheck") // A receiver that blocked would go idle, and so answer no requests itself.
    private long exchange(Mutator mutator, int number) {
        Cells cells = new Cells(mutator);
        mutator.load(OUT, CHANNELS, (number + 1) % threads);
        mutator.load(IN, CHANNELS, number);
        mutator.copy(CHANNELS, Mutator.NULL);
        int[] fields = {BODY, NEXT};
        long[] serial = {0};
        long sum = 0;
        int received = 0;
        while ((serial[0] < messages || received < messages)
                && !Thread.currentThread().isInterrupted()) {
            if (serial[0] < messages && serial[0] - received < WINDOW) {
                cells.list(BODY, WORK_CELLS);
                cells.list(BODY, BODY_CELLS);
                cells.cell(NEXT, Kind.THUNK, Mutator.NULL, EMPTY);
                Cells.require(mutator.allocate(BODY, Kind.IMMUTABLE, fields, serial));
                mutator.update(OUT, BODY);
                mutator.copy(OUT, NEXT);
                serial[0]++;
            } else if (mutator.loadData(IN, 0) == EMPTY) {
                Thread.yield();
            } else {
                Cells.expect("the number of a message", mutator.loadData(IN, 0), received++);
                mutator.load(BODY, IN, 0);
                sum += cells.sum(BODY);
                mutator.load(IN, IN, 1);
            }
        }
        return sum;
    }
}
