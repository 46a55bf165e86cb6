package org.gcref.stress.programs;

import java.util.Locale;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;

/** The work of a {@link Sparks} program. Each task is a thunk with a number; whoever takes it updates it to a value. */
public enum Task {
    /** Counts the ways to place N queens. A board is a list of columns, and each task fixes the first two. */
    QUEENS {
        @Override
        int tasks(int size) {
            return size * size;
        }

        @Override
        void evaluate(Cells cells, int size, int task) {
            Mutator mutator = cells.mutator();
            mutator.copy(WORK, Mutator.NULL);
            boolean safe = place(cells, 0, task / size) && place(cells, 1, task % size);
            cells.box(VALUE, safe ? count(cells, size, 2) : 0);
            mutator.update(TASK, VALUE);
        }

        @Override
        long expected(int size) {
            return solutions(size, 0, 0, 0);
        }
    },

    /**
     * Sums lazy streams of squares. Each cell is made by updating the thunk at the end of the one before, with some
     * garbage beside it. The first thunk comes with the task, and so is shared.
     */
    STREAM {
        @Override
        int tasks(int size) {
            return size * size;
        }

        @Override
        void evaluate(Cells cells, int size, int task) {
            Mutator mutator = cells.mutator();
            mutator.load(WORK, TASK, 0);
            // The task gives up its stream, which would otherwise stay live from end to end.
            cells.cell(VALUE, Kind.THUNK, Mutator.NULL, task);
            mutator.update(TASK, VALUE);
            long sum = 0;
            for (long index = 1; index <= streamCells(size); index++) {
                for (int step = 0; step < GARBAGE_CELLS; step++) {
                    cells.cell(VALUE, Kind.IMMUTABLE, Mutator.NULL, index);
                }
                cells.cell(VALUE, Kind.THUNK, Mutator.NULL, index + 1);
                cells.cell(VALUE, Kind.IMMUTABLE, VALUE, index * index);
                mutator.update(WORK, VALUE);
                sum += mutator.loadData(WORK, 0);
                mutator.load(WORK, WORK, 0);
            }
            cells.box(VALUE, sum);
            mutator.update(TASK, VALUE);
        }

        @Override
        long expected(int size) {
            long cells = streamCells(size);
            return tasks(size) * (cells * (cells + 1) * (2 * cells + 1) / 6);
        }
    },

    /**
     * Shares a little of a large structure. A task's result is one number and a thunk, whose free variable is a long list.
     * The thread that made the thunk goes on to evaluate it, and nobody else needs the list.
     */
    SHARING {
        @Override
        int tasks(int size) {
            return 4 << size;
        }

        @Override
        void evaluate(Cells cells, int size, int task) {
            Mutator mutator = cells.mutator();
            cells.list(VALUE, PRIVATE_CELLS);
            cells.cell(WORK, Kind.THUNK, VALUE, 0);
            cells.cell(VALUE, Kind.IMMUTABLE, WORK, task);
            mutator.update(TASK, VALUE);
            mutator.load(VALUE, WORK, 0);
            long sum = cells.sum(VALUE);
            Cells.expect("the sum of a task's list", sum, PRIVATE_CELLS * (PRIVATE_CELLS + 1L) / 2);
            cells.box(VALUE, sum);
            mutator.update(WORK, VALUE);
        }

        @Override
        long expected(int size) {
            return tasks(size) * (tasks(size) - 1L) / 2;
        }
    };

    /** The slots: the task in hand, a new value, and from {@link #WORK} on the program's own. */
    static final int TASK = 0;

    static final int VALUE = 1;
    static final int WORK = 2;

    private static final int GARBAGE_CELLS = 8;
    private static final int PRIVATE_CELLS = 512;

    abstract int tasks(int size);

    /** Updates the thunk in {@link #TASK}, whose one field is a thunk too, to a box with the task's result. */
    abstract void evaluate(Cells cells, int size, int task);

    /** The sum of the results, worked out without a heap. */
    abstract long expected(int size);

    private static long streamCells(int size) {
        return 4L << size;
    }

    /** Extends the board of this many rows by a column, and says whether no queen attacks another. */
    private static boolean place(Cells cells, int rows, int column) {
        Mutator mutator = cells.mutator();
        cells.cell(WORK + rows + 1, Kind.IMMUTABLE, WORK + rows, column);
        mutator.copy(VALUE, WORK + rows);
        for (int distance = 1; distance <= rows; distance++) {
            long other = mutator.loadData(VALUE, 0);
            if (other == column || Math.abs(other - column) == distance) {
                return false;
            }
            mutator.load(VALUE, VALUE, 0);
        }
        return true;
    }

    private static long count(Cells cells, int size, int rows) {
        long count = rows == size ? 1 : 0;
        for (int column = 0; rows < size && column < size; column++) {
            count += place(cells, rows, column) ? count(cells, size, rows + 1) : 0;
        }
        return count;
    }

    private static long solutions(int size, int columns, int left, int right) {
        int all = (1 << size) - 1;
        long count = columns == all ? 1 : 0;
        for (int free = all & ~(columns | left | right); free != 0; free &= free - 1) {
            int bit = Integer.lowestOneBit(free);
            count += solutions(size, columns | bit, (left | bit) << 1, (right | bit) >> 1);
        }
        return count;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
