package org.gcref.models.harness.fuzz;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.models.harness.instrument.ChangedLines;
import org.gcref.models.harness.instrument.InstrumentedBuild;
import org.gcref.models.harness.instrument.MethodProbes;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.explore.Exploration;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.mutate.Boundaries;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Invariant;

/** The guided search of one collector. What it tries depends only on its seed, its corpus and the collector. */
public final class Fuzzer {
    /** What a trial of the corpus is expected to cost. */
    private static final long REPLAY = 3_000_000;

    /** A size is given up at so many times its estimate, and this much more. */
    private static final int OVERRUN = 8;

    private static final long SLACK = 50_000_000;

    private final Subject original;
    private final Subject subject;
    private final Corpus corpus;
    private final List<MethodProbes> methods;
    private final Focus focus;
    private final Population population;
    private final Planner planner;
    private final SplittableRandom random;

    /** A search that aims at the changed methods, and at those that its corpus has not seen. */
    public Fuzzer(Subject original, Corpus corpus, ChangedLines changed, long seed) {
        this.original = original;
        this.corpus = corpus;
        InstrumentedBuild build = InstrumentedBuild.of(original.collector(), changed);
        subject = new Subject(build.copyOf(original.collector()), original.settings());
        methods = build.methodsOf(original.collector());
        if (!changed.equals(ChangedLines.NONE)) {
            // No trial asks for these, and a change to them is not to count as unreached.
            var unused = List.of(subject.name(), subject.collector().summary());
        }
        focus = new Focus(methods, deservesFocus(methods, corpus, changed));
        random = new SplittableRandom(seed);
        population = new Population(focus, methods, build.probes());
        planner = new Planner(
                subject,
                population,
                new Boundaries(Focus.boundariesOf(focus.methods), Focus.boundariesOf(methods)),
                random.split());
    }

    /** Where there is a diff, a method that is new to the corpus counts only in a changed file: it may use a new constant. */
    private static Predicate<MethodProbes> deservesFocus(List<MethodProbes> all, Corpus corpus, ChangedLines changed) {
        boolean diff = all.stream().anyMatch(changed::affects);
        return method -> changed.affects(method)
                || (!corpus.methods().contains(method.fingerprint())
                        && (!diff
                                || (changed.touched().containsKey(method.file())
                                        && !corpus.inputs().isEmpty())));
    }

    /** The collector as it was given. */
    public Subject subject() {
        return original;
    }

    public Corpus corpus() {
        return corpus;
    }

    public List<MethodProbes> methods() {
        return methods;
    }

    /** The methods that it aims at. */
    public List<MethodProbes> focus() {
        return focus.methods;
    }

    /** Whether a trial has passed a probe. */
    public boolean hasReached(MethodProbes.Probe probe) {
        return population.hasReached(probe.id());
    }

    public int features() {
        return population.features();
    }

    /** The fewest inputs that show what the search has seen, as far as replaying them costs no more than so much. */
    public Corpus kept(long mostWork) {
        return new Corpus(
                Minimiser.cover(population.entries(), Integer.MAX_VALUE, mostWork).stream()
                        .map(input -> new Corpus.Named("a kept program", input))
                        .toList(),
                methods.stream().map(MethodProbes::fingerprint).collect(Collectors.toSet()));
    }

    /** The trials of the corpus, or some of them by number. */
    public Phase replay(IntPredicate chosen) {
        List<Planner.Plan> plans = some(corpus.inputs(), chosen)
                .map(named ->
                        fixed(new Candidate(subject, named.name(), tries -> named.input(), Long.MAX_VALUE), REPLAY))
                .toList();
        return new Phase(this, plans, Stream.empty(), 0);
    }

    /** The widths, and the boundaries of the methods in focus as far as they fit in so much work. */
    public Phase sweep(long allowance, IntPredicate chosen) {
        Guarantees guarantees = original.guarantees();
        List<Sweep.Size> others =
                allowance == 0 ? List.of() : Sweep.around(guarantees, Focus.boundariesOf(focus.methods));
        return new Phase(
                this,
                some(Sweep.widths(guarantees), chosen).map(this::scaled).toList(),
                some(others, chosen).filter(size -> size.work() < allowance / 3).map(this::scaled),
                allowance);
    }

    private static <T> Stream<T> some(List<T> all, IntPredicate chosen) {
        return IntStream.range(0, all.size()).filter(chosen).mapToObj(all::get);
    }

    private Planner.Plan scaled(Sweep.Size size) {
        return fixed(
                planner.bred(
                        breeder -> breeder.scaled(size.dimension(), size.count(), size.plain()),
                        OVERRUN * size.work() + SLACK),
                size.work());
    }

    private static Planner.Plan fixed(Candidate candidate, long estimate) {
        return new Planner.Plan(candidate, estimate, work -> {});
    }

    /** New trials, until they have cost so much. */
    public Phase search(long work) {
        // What somebody wrote is a quick way into code that the corpus does not reach.
        Stream<Planner.Plan> first = focus.methods.isEmpty() ? Stream.empty() : planner.adoptions();
        return new Phase(this, List.of(), Stream.concat(first, Stream.generate(planner::next)), work);
    }

    /** So many new trials under the explorer. */
    public Phase searchRaces(long trials) {
        return new Phase(this, List.of(), Stream.generate(planner::nextRace).limit(trials), Long.MAX_VALUE);
    }

    /**
     * Writes the fewest inputs that show what the search has seen, and returns how many files they take.
     *
     * @param mostWork what replaying them may cost
     */
    public int save(Path folder, int mostPrograms, long mostWork) throws IOException {
        return Corpus.write(folder, Minimiser.cover(population.entries(), mostPrograms, mostWork), methods);
    }

    Candidate prepare(Candidate candidate) {
        return candidate.attending(population.comparisons.attention(), focus::contains);
    }

    /** Learns from a trial that has passed, and returns what it cost. */
    long settle(Candidate candidate) {
        return candidate.settle(population, random);
    }

    /** A failure counts only if the collector shows it without its probes too. */
    Runner.Result<Scenario> confirmed(Runner runner, Runner.Result<Scenario> result) {
        Trial<Scenario> trial = result.trial().on(subject.collector());
        Finding found = Finding.of(trial, result.outcome());
        Exploration.Counterexample schedule = found.schedule();
        Trial<Scenario> plain = new Trial<>(
                        trial.subject(),
                        trial.program(),
                        trial.schedule(),
                        trial.search().map(search -> search.replaying(schedule == null ? "" : schedule.token())))
                .on(original.collector());
        if (found.failure().invariant() != Invariant.TERMINATES
                && runner.withoutDiagnosis().run(plain).failure() == null) {
            throw new BadInput("gcref: only an instrumented copy of " + original.name() + " fails, so it depends on"
                    + " something outside its machine, such as a static field: " + found.failure());
        }
        return new Runner.Result<>(trial, result.outcome());
    }
}
