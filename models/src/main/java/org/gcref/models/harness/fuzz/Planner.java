package org.gcref.models.harness.fuzz;

import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.Feedback;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.mutate.Boundaries;
import org.gcref.models.program.scenario.Library;
import org.gcref.models.program.scenario.Scenario;

/** Chooses what a search tries next, so that each {@link Strategy} gets its share of the work. */
final class Planner {
    /** A trial may cost this much, or a few times what its parent did. */
    private static final long USUAL_LIMIT = 30_000_000;

    private static final long USUAL_WORK = 1_000_000;

    /** A large trial may cost this part of all that its strategy has had. */
    private static final int LARGE_PART = 8;

    private static final int MORE_SCHEDULES = 8;

    private final Subject subject;

    private final Population population;
    private final Boundaries boundaries;
    private final SplittableRandom random;
    private final boolean mayRace;
    private final Map<Strategy, Long> spent = new EnumMap<>(Strategy.class);
    private final List<Scenario> library;
    private long planned;

    /** A candidate, with what it is expected to cost and who pays. */
    record Plan(Candidate candidate, long estimate, LongConsumer charge) {}

    Planner(Subject subject, Population population, Boundaries boundaries, SplittableRandom random) {
        this.subject = subject;

        this.population = population;
        this.boundaries = boundaries;
        this.random = random;
        mayRace = subject.mayRace();
        library = Stream.concat(Library.races().stream(), Library.scenarios().stream())
                .filter(scenario -> scenario.suits(subject.guarantees()))
                .toList();
    }

    /** A candidate that a breeder makes. */
    Candidate bred(Function<Breeder, Input> maker, long mostWork) {
        long seed = random.nextLong();
        return new Candidate(
                subject,
                "search " + ++planned,
                tries -> maker.apply(new Breeder(subject, boundaries, seed + tries)),
                mostWork);
    }

    Plan next() {
        Strategy behind = Stream.of(Strategy.values())
                .filter(strategy -> strategy.share(mayRace) > 0)
                .min(Comparator.comparingLong(strategy -> spentOn(strategy) / strategy.share(mayRace)))
                .orElseThrow();
        return plan(behind, behind);
    }

    /** Each scenario of the library and each race, under sampled settings. */
    Stream<Plan> adoptions() {
        Stream<Scenario> again = library.stream()
                .filter(scenario ->
                        mayRace && scenario.hasThreads() && Library.races().contains(scenario));
        return Stream.concat(
                        library.stream(), again.flatMap(race -> Collections.nCopies(MORE_SCHEDULES, race).stream()))
                .map(scenario -> {
                    boolean explored = mayRace && Library.races().contains(scenario);
                    return charged(
                            explored ? Strategy.NEW_RACE : Strategy.NEW_PROGRAM,
                            null,
                            bred(breeder -> breeder.adopted(scenario, explored), USUAL_LIMIT));
                });
    }

    /** The same as {@link #next}, under the explorer only. */
    Plan nextRace() {
        Strategy strategy = List.of(Strategy.NEW_RACE, Strategy.RACE_MUTANT, Strategy.DELAY, Strategy.DELAY)
                .get(random.nextInt(4));
        return plan(strategy, strategy);
    }

    private long spentOn(Strategy strategy) {
        return spent.getOrDefault(strategy, 0L);
    }

    private Plan plan(Strategy strategy, Strategy payer) {
        List<String> donor = donor();
        List<Feedback.Pause> known = Stream.generate(() -> population.sites.pick(random))
                .limit(strategy == Strategy.NEW_RACE || strategy == Strategy.RACE_MUTANT ? 1 + random.nextInt(2) : 0)
                .flatMap(Optional::stream)
                .map(RacingSites.Target::pause)
                .toList();
        return switch (strategy) {
            case NEW_PROGRAM -> fresh(payer, false, Breeder::program);
            case NEW_RACE -> {
                Optional<Input> model = population
                        .parent(true, random)
                        .filter(entry -> entry.reach != Focus.Reach.ANYWHERE && random.nextInt(3) != 0)
                        .map(entry -> entry.input);
                yield fresh(payer, true, breeder -> breeder.race(model, known));
            }
            case LARGE -> {
                long limit = Math.max(USUAL_LIMIT, spentOn(payer) / LARGE_PART);
                yield charged(payer, null, bred(breeder -> breeder.large(limit / Sweep.UNIT / 2), limit));
            }
            case MUTANT, RACE_MUTANT -> {
                boolean explored = strategy == Strategy.RACE_MUTANT;
                yield population
                        .parent(explored && random.nextInt(4) != 0, random)
                        .map(parent -> child(payer, parent, breeder -> breeder.mutant(parent, donor, explored, known)))
                        .orElseGet(() -> plan(explored ? Strategy.NEW_RACE : Strategy.NEW_PROGRAM, payer));
            }
            case COMPARISON ->
                population
                        .comparisons
                        .pick(random)
                        .map(miss -> child(payer, miss.entry(), breeder -> breeder.towards(miss, donor)))
                        .orElseGet(() -> plan(Strategy.MUTANT, payer));
            case DELAY ->
                target().map(target -> child(
                                payer, target.entry(), breeder -> breeder.delayed(target.entry(), target.pause())))
                        .orElseGet(() -> plan(Strategy.NEW_RACE, payer));
        };
    }

    /** A step to delay: of a run that deserves it, so that one delay can lead to the next, or else at a site that does. */
    private Optional<RacingSites.Target> target() {
        return population
                .recentRace(random)
                .filter(entry -> random.nextBoolean())
                .or(() -> population.parent(true, random).filter(entry -> random.nextBoolean()))
                .filter(entry -> !entry.pauses.isEmpty())
                .map(entry -> population.sites.pickIn(entry, random))
                .or(() -> population.sites.pick(random));
    }

    private List<String> donor() {
        return population
                .parent(random.nextBoolean(), random)
                .filter(entry -> random.nextInt(4) != 0)
                .map(entry -> entry.input.body())
                .orElseGet(() -> library.get(random.nextInt(library.size())).lines());
    }

    private Plan fresh(Strategy payer, boolean explored, Function<Breeder, Input> maker) {
        Scenario written = library.get(random.nextInt(library.size()));
        boolean adopts = random.nextInt(8) == 0;
        return charged(
                payer,
                null,
                bred(adopts ? breeder -> breeder.adopted(written, explored) : maker, USUAL_LIMIT)
                        .fresh());
    }

    private Plan child(Strategy payer, Entry parent, Function<Breeder, Input> maker) {
        return charged(payer, parent, bred(maker, Math.max(USUAL_LIMIT, 3 * parent.work)));
    }

    /** Charges the estimate at once, since the true cost is known only some trials later. */
    private Plan charged(Strategy payer, @Nullable Entry parent, Candidate candidate) {
        long estimate = parent == null ? USUAL_WORK : parent.work;
        LongConsumer charge = work -> {
            spent.merge(payer, work, Long::sum);
            if (parent != null) {
                parent.spent += work;
            }
        };
        charge.accept(estimate);
        return new Plan(candidate, estimate, work -> charge.accept(work - estimate));
    }
}
