package org.gcref.stress.programs;

import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;

/** The allocation that the programs share. It makes no garbage in the JVM. */
final class Cells {
    static final int CELL_WORDS = 3;

    private final Mutator mutator;
    private final int[] field = new int[1];
    private final long[] datum = new long[1];

    Cells(Mutator mutator) {
        this.mutator = mutator;
    }

    Mutator mutator() {
        return mutator;
    }

    /** An object with one pointer and one number. */
    void cell(int to, Kind kind, int pointer, long number) {
        field[0] = pointer;
        datum[0] = number;
        require(mutator.allocate(to, kind, field, datum));
    }

    void box(int to, long number) {
        cell(to, Kind.IMMUTABLE, Mutator.NULL, number);
    }

    /** A list of the numbers from {@code last} down to 1. */
    void list(int to, int last) {
        mutator.copy(to, Mutator.NULL);
        for (int number = 1; number <= last; number++) {
            cell(to, Kind.IMMUTABLE, to, number);
        }
    }

    /** Adds up a list, and leaves its slot null. */
    long sum(int list) {
        long sum = 0;
        for (; !mutator.same(list, Mutator.NULL); mutator.load(list, list, 0)) {
            sum += mutator.loadData(list, 0);
        }
        return sum;
    }

    static void require(boolean allocated) {
        if (!allocated) {
            throw new IllegalStateException("the benchmark's data does not fit in the heap");
        }
    }

    static void expect(String what, long found, long expected) {
        if (found != expected) {
            throw new IllegalStateException(what + " is " + found + ", not " + expected);
        }
    }
}
