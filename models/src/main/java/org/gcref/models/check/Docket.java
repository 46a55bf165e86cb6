package org.gcref.models.check;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.gcref.models.run.Trial;
import org.gcref.models.scenario.Scenario;

/** One shard of every judge's trials, as a single stream, so that no core waits for a judge's last trial. */
final class Docket implements Iterator<Supplier<Trial<Scenario>>> {
    private final Function<Gate.Judge, Iterator<Supplier<Trial<Scenario>>>> source;
    private final Budget budget;
    private final Iterator<Gate.Judge> judges;

    /** The judges of the trials that have been handed out and have not passed yet, oldest first. */
    private final Deque<Gate.Judge> open = new ArrayDeque<>();

    private Gate.Judge judge = Gate.Judge.LIBRARY;
    private Iterator<Supplier<Trial<Scenario>>> trials = Collections.emptyIterator();
    private long index;

    Docket(Set<Gate.Judge> judges, Function<Gate.Judge, Iterator<Supplier<Trial<Scenario>>>> source, Budget budget) {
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
                judge = judges.next();
                trials = source.apply(judge);
                index = 0;
            }
        }
        return trials.hasNext();
    }

    @Override
    public synchronized Supplier<Trial<Scenario>> next() {
        index++;
        open.add(judge);
        return trials.next();
    }

    /** The oldest open trial has ended. Returns whose it was. */
    synchronized Gate.Judge close() {
        return open.remove();
    }
}
