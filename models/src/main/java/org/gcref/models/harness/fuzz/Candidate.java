package org.gcref.models.harness.fuzz;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.Feedback;
import org.gcref.models.machine.Work;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.mutate.Footprint;
import org.gcref.models.program.scenario.Mistake;
import org.gcref.models.program.scenario.Scenario;

/** A trial of the search. It is made on the thread that runs it, and looked at once it has passed. */
final class Candidate implements Supplier<Trial<Scenario>> {
    /** No kept program is longer. */
    private static final int MOST_LINES = 150;

    /** How often a maker may give a program that does not parse, or that is far beyond its work. */
    private static final int TRIES = 6;

    private final Subject subject;
    private final String name;
    private final IntFunction<Input> maker;

    private final long mostWork;
    private boolean fresh;
    private byte[] attention = {};
    private IntPredicate sitesInFocus = site -> false;
    private volatile @Nullable Run run;

    private record Run(Input input, Feedback feedback) {}

    /** A candidate whose {@code maker} gives another input for each number of tries so far. */
    Candidate(Subject subject, String name, IntFunction<Input> maker, long mostWork) {
        this.subject = subject;
        this.name = name;
        this.maker = maker;
        this.mostWork = mostWork;
    }

    /** Says that its program is a new one. */
    Candidate fresh() {
        fresh = true;
        return this;
    }

    /** Says, as it begins, what its run is to note at each probe. */
    Candidate attending(byte[] probes, IntPredicate sites) {
        attention = probes;
        sitesInFocus = sites;
        return this;
    }

    @Override
    public Trial<Scenario> get() {
        for (int tries = 0; ; tries++) {
            Input input = tries < TRIES ? maker.apply(tries) : new Input(List.of(), 0, Map.of(), 0, Optional.empty());
            Optional<Trial<Scenario>> trial = usable(input);
            if (trial.isPresent()) {
                Feedback feedback = new Feedback(attention, sitesInFocus, mostWork);
                run = new Run(
                        input.withProgram(input.body(), trial.get().program().heapWords()), feedback);
                return trial.get().reportingTo(feedback);
            }
        }
    }

    private Optional<Trial<Scenario>> usable(Input input) {
        Footprint needs = Footprint.of(input.body());
        if (mostWork != Long.MAX_VALUE
                && (input.body().size() > MOST_LINES
                        || needs.statements() * Work.OPERATION > mostWork
                        || Math.min(needs.largest(), input.heapWords()) * Work.PEEK > mostWork)) {
            return Optional.empty();
        }
        try {
            Trial<Scenario> trial = input.on(subject, name);
            return Optional.of(trial)
                    .filter(made -> made.program().suits(made.subject().guarantees()));
        } catch (Mistake unparsed) {
            return Optional.empty();
        }
    }

    /** Offers its input to a population if it ran to its end, and returns what it cost. */
    long settle(Population population, SplittableRandom random) {
        Run ended = run;
        if (ended == null) {
            throw new IllegalStateException("the trial has not been made");
        }
        if (!ended.feedback().isWhole()) {
            return ended.feedback().work() + Work.TRIAL;
        }
        population.offer(ended.input(), ended.feedback(), fresh, random);
        return ended.feedback().work() + ended.input().body().size() * Work.LINE;
    }
}
