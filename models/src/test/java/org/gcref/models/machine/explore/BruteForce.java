package org.gcref.models.machine.explore;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.gcref.spec.machine.Machine;

/** Tries every choice at every step, within the bounds, and is clever about nothing. */
final class BruteForce implements Chooser {
    /** The outcome of a run that races, hangs or throws. */
    static final String FAILS = "fails";

    private final Search search;
    private final List<Deque<Choice>> path = new ArrayList<>();

    private BruteForce(Search search) {
        this.search = search;
    }

    /** What a program can return, up to the first run that fails. */
    static Set<String> outcomes(Search search, Function<Machine, String> program) {
        Set<String> outcomes = new TreeSet<>();
        BruteForce chooser = new BruteForce(search);
        try (ThreadPool pool = new ThreadPool()) {
            do {
                ExploringMachine machine = new ExploringMachine(chooser, pool, step -> {}, null, search.weak());
                try {
                    outcomes.add(program.apply(machine));
                } catch (RuntimeException | AssertionError e) {
                    machine.halt(e);
                    outcomes.add(FAILS);
                }
                pool.drain();
            } while (!outcomes.contains(FAILS) && chooser.advance());
        }
        return outcomes;
    }

    @Override
    public Choice choose(Schedule run) {
        if (run.steps() == path.size()) {
            Deque<Choice> choices = new ArrayDeque<>();
            for (int thread = 0; thread < run.threads().size(); thread++) {
                if (run.threads().get(thread).isEnabled()
                        && (!run.preempts(thread) || run.preemptions() < search.preemptions())) {
                    for (int age : run.staleReads() < search.staleReads() ? run.choices(thread) : Schedule.FRESH) {
                        choices.add(new Choice(thread, age));
                    }
                }
            }
            path.add(choices);
        }
        return path.get(run.steps()).getFirst();
    }

    private boolean advance() {
        while (!path.isEmpty() && path.get(path.size() - 1).size() == 1) {
            path.remove(path.size() - 1);
        }
        return !path.isEmpty() && path.get(path.size() - 1).removeFirst() != null;
    }
}
