package org.gcref.models.harness.gate;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.Set;
import java.util.function.Function;

/** One shard of every judge's trials, as a single stream, so that no core waits for a judge's last trial. */
final class TrialQueue implements Iterator<PlannedTrial> {
    private final Function<Judge, Iterator<PlannedTrial>> source;
    private final Budget budget;
    private final Iterator<Judge> judges;

    /** The groups of the trials that have been handed out and have not passed yet, oldest first. */
    private final Deque<PlannedTrial.Group> open = new ArrayDeque<>();

    private Iterator<PlannedTrial> trials = Collections.emptyIterator();
    private long index;

    TrialQueue(Set<Judge> judges, Function<Judge, Iterator<PlannedTrial>> source, Budget budget) {
        this.judges = EnumSet.copyOf(judges).iterator();
        this.source = source;
        this.budget = budget;
    }

    @Override
    public synchronized boolean hasNext() {
        while (trials.hasNext() ? index % budget.shards() != budget.shard() : judges.hasNext()) {
            if (trials.hasNext()) {
                trials.next();
                index++;
            } else {
                trials = source.apply(judges.next());
                index = 0;
            }
        }
        return trials.hasNext();
    }

    @Override
    public synchronized PlannedTrial next() {
        PlannedTrial trial = trials.next();
        index++;
        open.add(trial.group());
        return trial;
    }

    /** The oldest open trial has ended. Returns its group. */
    synchronized PlannedTrial.Group close() {
        return open.remove();
    }
}
