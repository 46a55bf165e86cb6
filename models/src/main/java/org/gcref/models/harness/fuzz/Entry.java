package org.gcref.models.harness.fuzz;

import java.util.BitSet;
import java.util.List;
import org.gcref.models.machine.Feedback;
import org.gcref.models.program.mutate.Programs;

/** An input that has been kept, with what its run showed. */
final class Entry {
    /** A line counts as this much work besides, so that of two programs the shorter is preferred. */
    private static final long LINE_COST = 30_000;

    final Input input;
    final long[] features;
    final long work;
    final Focus.Reach reach;
    final List<Feedback.Pause> pauses;

    /** The lines of its body, from 0, that lead to the focus. */
    final BitSet hot;

    /** How many features it is the best entry for. With none it is no longer mutated. */
    int owned;

    /** How much it deserves, and the work that its mutants have been given. */
    int merit = 1;

    long spent;

    Entry(Input input, Feedback run, Focus.Reach reach) {
        this.input = input;
        this.reach = reach;
        features = run.features();
        work = run.work();
        pauses = run.pauses();
        hot = run.linesInFocus()
                .get(
                        Programs.FIRST_LINE,
                        Math.max(Programs.FIRST_LINE, run.linesInFocus().length()));
    }

    static long cost(Input input, long work) {
        return work + LINE_COST * input.body().size();
    }

    long cost() {
        return cost(input, work);
    }
}
