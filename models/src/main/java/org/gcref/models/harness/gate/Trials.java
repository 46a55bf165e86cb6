package org.gcref.models.harness.gate;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.HeapSize;
import org.gcref.models.program.generate.ProgramGenerator;
import org.gcref.models.program.generate.RaceGenerator;
import org.gcref.models.program.generate.SmallHeaps;
import org.gcref.models.program.scenario.Library;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Option;

/** The trials that each judge puts a collector through. */
public final class Trials {
    /** How many times a library scenario runs on the checking machine, each time with other settings and schedule. */
    private static final int LIBRARY_VARIATIONS = 8;

    /** The most words that a small heap and the thunks that build it take. */
    private static final int SMALL_HEAP_WORDS = 24;

    /**
     * How many settings the small heaps are spread over. Threads are slow to start, so only one of them has workers.
     */
    private static final int SMALL_HEAP_VARIATIONS = 101;

    /** The heap of an explored scenario that gives none. */
    public static final int EXPLORED_HEAP_WORDS = 2048;

    /** The bounds to which the gate searches the race scenarios. */
    public static final Search QUICK_SEARCH = Search.of(1, 1);

    /** A generated race is short, and all of it races, so it gets many switches. */
    private static final Search RACE_SAMPLING = Search.of(16, 6);

    private static final int GENERATED_RACE_SAMPLES = 8;
    private static final int PROGRAMS_FOR_EACH_RACE = 5;

    /**
     * The settings that a race is sampled under, how many times more with a third thread, and the schedules for each.
     */
    private static final int RACE_VARIATIONS = 4;

    private static final int THIRD_THREAD = 24;
    private static final int RACE_SAMPLES = 16;

    /** A stale read can keep a thread from the very word that it would have raced on. */
    private static final Search SWITCHES_ONLY = Search.of(16, 0);

    /** The most words that a race scenario has live. */
    private static final int RACE_WORDS = 48;

    /** The groups that a sample of generated programs is cut into. */
    private static final int PARTS = 10;

    private Trials() {}

    /** A trial for each of so many seeds. */
    private static Iterator<PlannedTrial> sample(
            Judge judge, long seed, int count, LongFunction<Trial<Scenario>> maker) {
        SplittableRandom random = new SplittableRandom(seed);
        return LongStream.range(0, count)
                .mapToObj(index -> {
                    long own = random.nextLong();
                    return new PlannedTrial(
                            PlannedTrial.Group.part(judge, 1 + (int) (index * PARTS / count)), () -> maker.apply(own));
                })
                .iterator();
    }

    /**
     * Each race scenario under the explorer. Those without thread blocks also get each other value of each choice. In
     * the others the mutators race, and workers would only multiply the schedules, so there is one unless the name says
     * so.
     */
    public static Iterator<PlannedTrial> races(Subject subject, Search search) {
        Subject small = subject.forExploring();
        Subject alone = subject.with(Subject.WORKERS, "1").forExploring();
        List<Subject> variants = new ArrayList<>(List.of(small));
        for (Option option : subject.collector().options()) {
            if (option.isChoice() && !subject.settings().explicit().containsKey(option.key())) {
                option.samples().stream().skip(1).forEach(value -> variants.add(small.with(option.key(), value)));
            }
        }
        List<PlannedTrial> trials = new ArrayList<>();
        for (Scenario race : Library.races().stream()
                .filter(race -> race.suits(small.guarantees()))
                .toList()) {
            for (Subject variant :
                    race.hasThreads() ? List.of(race.name().startsWith("workers-") ? small : alone) : variants) {
                trials.add(new PlannedTrial(
                        new PlannedTrial.Group(Judge.RACES, 0, race.name()),
                        () -> new Trial<>(
                                variant, sized(race, HeapSize.holding(variant.guarantees(), RACE_WORDS)), search)));
            }
        }
        return trials.iterator();
    }

    /**
     * The races between mutators again, with schedules far beyond the bounds of their search. Half have sampled
     * settings and stale reads.
     */
    public static Iterator<PlannedTrial> sampledRaces(Subject subject, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<PlannedTrial> trials = new ArrayList<>();
        for (Scenario race : Library.races()) {
            int count = race.mostThreads() > 2 ? RACE_VARIATIONS * THIRD_THREAD : RACE_VARIATIONS;
            for (int number = 0; number < count && race.hasThreads() && race.suits(subject.guarantees()); number++) {
                Subject plain = subject.withOneWorker().forExploring();
                Subject varied = number % 2 == 0 ? plain : plain.vary(random);
                // In a larger heap fewer collections come unasked.
                int heapWords = HeapSize.holding(
                        varied.guarantees(), (long) RACE_WORDS << (number % 2 == 0 ? 2 : random.nextInt(2)));
                Search search =
                        (number % 2 == 0 ? SWITCHES_ONLY : RACE_SAMPLING).sampling(RACE_SAMPLES, random.nextLong());
                trials.add(new PlannedTrial(
                        PlannedTrial.Group.part(Judge.SAMPLED_RACES, 1 + 2 * number / count),
                        () -> new Trial<>(varied, sized(race, heapWords), search)));
            }
        }
        return trials.iterator();
    }

    /** Each library scenario varied, and then as a user would run it. Settings that need a larger heap are left out. */
    public static Iterator<PlannedTrial> library(Subject subject, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<PlannedTrial> trials = new ArrayList<>();
        PlannedTrial.Group first = PlannedTrial.Group.part(Judge.LIBRARY, 1);
        BiConsumer<PlannedTrial.Group, Trial<Scenario>> add = (group, trial) -> {
            if (fits(trial.program(), trial.subject().guarantees())) {
                trials.add(new PlannedTrial(group, () -> trial));
            }
        };
        for (Scenario scenario : Library.scenarios()) {
            for (int variation = 1; variation <= LIBRARY_VARIATIONS; variation++) {
                Subject varied = subject.vary(random);
                add.accept(
                        PlannedTrial.Group.part(Judge.LIBRARY, variation),
                        new Trial<>(
                                varied,
                                scenario.plannedFor(varied.guarantees()),
                                OptionalLong.of(random.nextInt(1_000_000))));
            }
        }
        // Sampling would leave it to chance whether a feature ever meets the other side of a choice.
        Subject other = withOtherChoices(subject);
        for (Scenario scenario : other.equals(subject) ? List.<Scenario>of() : Library.scenarios()) {
            add.accept(first, new Trial<>(other, scenario.plannedFor(other.guarantees()), OptionalLong.of(seed)));
        }
        // Last, because a hang there has to be waited for.
        for (Scenario scenario : Library.scenarios()) {
            add.accept(first, new Trial<>(subject, scenario.plannedFor(subject.guarantees())));
        }
        return trials.iterator();
    }

    /** A subject with the second value of each choice that is not set. */
    private static Subject withOtherChoices(Subject subject) {
        Subject other = subject;
        for (Option option : subject.collector().options()) {
            if (option.isChoice() && option.samples().size() > 1) {
                other = other.withIfFree(option.key(), option.samples().get(1));
            }
        }
        return other;
    }

    /** No library scenario has more than a quarter of its heap live. */
    private static boolean fits(Scenario scenario, Guarantees guarantees) {
        int words = scenario.heapWords();
        return scenario.suits(guarantees)
                && words >= guarantees.minimumWords()
                && guarantees.shareOf(words) >= words / 4;
    }

    public static Iterator<PlannedTrial> programs(Subject subject, long seed, int count) {
        return sample(Judge.PROGRAMS, seed, count, programSeed -> program(subject, programSeed));
    }

    /** One generated program, with settings and a machine that the seed picks too. */
    public static Trial<Scenario> program(Subject subject, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Subject varied = subject.vary(random);
        Scenario scenario = random.nextInt(PROGRAMS_FOR_EACH_RACE) == 0
                ? generatedRace(varied, random)
                : ProgramGenerator.generate(random.nextLong() >>> 1, varied.guarantees());
        return random.nextInt(5) == 0
                ? new Trial<>(varied, scenario)
                : new Trial<>(varied, scenario, OptionalLong.of(random.nextInt(1_000_000)));
    }

    private static Scenario generatedRace(Subject subject, SplittableRandom random) {
        int heapWords = HeapSize.holding(subject.guarantees(), (long) RaceGenerator.WORDS << random.nextInt(4));
        return RaceGenerator.generate(random.nextLong() >>> 1, subject.guarantees(), heapWords);
    }

    /**
     * Generated races under the explorer, with sampled settings, schedules and stale reads. The workers have the race scenarios.
     */
    public static Iterator<PlannedTrial> generatedRaces(Subject subject, long seed, int count) {
        return sample(Judge.GENERATED_RACES, Long.reverse(seed), count, raceSeed -> {
            SplittableRandom random = new SplittableRandom(raceSeed);
            Subject varied = subject.withOneWorker().forExploring().vary(random);
            return new Trial<>(
                    varied, generatedRace(varied, random), RACE_SAMPLING.sampling(GENERATED_RACE_SAMPLES, raceSeed));
        });
    }

    /** Every small heap, on the checking machine. The heaps are exhaustive; the settings of each are a sample. */
    public static Iterator<PlannedTrial> smallHeaps(Subject subject, long seed, int objects) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Subject> variations = IntStream.range(0, SMALL_HEAP_VARIATIONS)
                .mapToObj(number -> number == 0 ? subject.vary(random) : varyQuietly(subject, random, number % 10 == 0))
                .toList();
        PlannedTrial.Group group = new PlannedTrial.Group(Judge.SMALL_HEAPS, 0, "all");
        Iterator<IntFunction<Scenario>> heaps = SmallHeaps.upTo(objects);
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return heaps.hasNext();
            }

            @Override
            public PlannedTrial next() {
                IntFunction<Scenario> heap = heaps.next();
                Subject varied = variations.get(random.nextInt(variations.size()));
                int schedule = random.nextInt(1_000_000);
                return new PlannedTrial(
                        group,
                        () -> new Trial<>(
                                varied,
                                heap.apply(HeapSize.holding(varied.guarantees(), SMALL_HEAP_WORDS)),
                                OptionalLong.of(schedule)));
            }
        };
    }

    /** Settings that start no threads, if a few tries find some; or with {@code cycles}, no workers. */
    private static Subject varyQuietly(Subject subject, SplittableRandom random, boolean cycles) {
        Subject varied = subject.withOneWorker().vary(random);
        for (int tries = 0; tries < 8 && !cycles && varied.guarantees().concurrentCycles(); tries++) {
            varied = subject.withOneWorker().vary(random);
        }
        return varied;
    }

    /** A race scenario with a heap line, so that the file that a failure is saved in repeats it. */
    private static Scenario sized(Scenario race, int heapWords) {
        List<String> lines = new ArrayList<>(race.lines());
        lines.add(0, "heap " + heapWords);
        return Scenario.parse(race.name(), lines);
    }
}
