package org.gcref.models.harness.fuzz;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.gcref.models.machine.Feedback;
import org.gcref.models.machine.explore.Delays;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.HeapSize;
import org.gcref.models.program.generate.ProgramGenerator;
import org.gcref.models.program.mutate.Boundaries;
import org.gcref.models.program.mutate.Dimension;
import org.gcref.models.program.mutate.Footprint;
import org.gcref.models.program.mutate.ProgramMutator;
import org.gcref.models.program.mutate.Programs;
import org.gcref.models.program.scenario.Numerals;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Option;

/** Makes one new input, from nothing or from others. It depends only on its arguments, so any thread may do so. */
final class Breeder {
    /** The largest size or count in a race, in an ordinary program, and in one that is there for its size. */
    private static final long RACE_SCALE = 12;

    private static final long USUAL_SCALE = 80;
    private static final long LARGE_SCALE = 3000;
    private static final int MOST_DELAYS = 4;

    /** The explorer keeps a shadow of every word. */
    static final int MOST_EXPLORED_WORDS = 1 << 14;

    /** Stands for any step on object space, which is where mutators mostly race. */
    private static final Feedback.Pause IN_THE_HEAP = new Feedback.Pause(0, 0, false, "heap", 0, false);

    private final Subject subject;
    private final OptionSampler sampler;
    private final SplittableRandom random;

    Breeder(Subject subject, Boundaries constants, long seed) {
        this.subject = subject;
        random = new SplittableRandom(seed);
        sampler = new OptionSampler(subject, constants, random);
    }

    private boolean oneIn(int odds) {
        return random.nextInt(odds) == 0;
    }

    private <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private long seed() {
        return random.nextInt(1_000_000);
    }

    private Programs programs(Subject varied) {
        return new Programs(random, varied.guarantees(), sampler.boundaries(varied));
    }

    private Input input(Subject varied, List<String> body) {
        Map<String, String> options = new TreeMap<>(varied.settings().explicit());
        options.keySet().removeIf(subject.settings().explicit()::containsKey);
        return new Input(body, heapFor(body, varied.guarantees()), options, seed(), Optional.empty());
    }

    /** A heap that a program may fill several times over, or only just, or not nearly. */
    private int heapFor(List<String> body, Guarantees guarantees) {
        Footprint needs = Footprint.of(body);
        double words = needs.words() * Math.pow(2, random.nextDouble(-2, 3));
        return HeapSize.holding(guarantees, (long) Math.min(1 << 26, Math.max(words, needs.largest() + 8.0)));
    }

    /** A program for the checking machine. */
    Input program() {
        Subject varied = sampler.varied(oneIn(2) ? subject.withOneWorker() : subject);
        // These cost a tenth of the others.
        if (!oneIn(4)) {
            return input(varied, programs(varied).tangle());
        }
        if (oneIn(3)) {
            Scenario planned = ProgramGenerator.generate(random.nextLong() >>> 1, varied.guarantees());
            List<String> body = Programs.bodyOf(planned.lines());
            return input(varied, body).withProgram(body, planned.heapWords());
        }
        return input(varied, programs(varied).sequential(USUAL_SCALE));
    }

    /** A scenario that somebody wrote, under sampled settings. */
    Input adopted(Scenario scenario, boolean explored) {
        Subject varied = explored ? sampler.racing(scenario.hasThreads()) : sampler.varied(subject);
        Input input = input(varied, Programs.bodyOf(scenario.lines()));
        return explored ? explored(input, oneIn(3) ? List.of() : List.of(IN_THE_HEAP)) : input;
    }

    /**
     * A new race, with delays at sites that have raced in others.
     *
     * @param model an input that has reached the focus, perhaps thanks to its options, of which most are taken over
     */
    Input race(Optional<Input> model, List<Feedback.Pause> known) {
        boolean threads = subject.guarantees().threads() && !(subject.hasOwnThreads() && oneIn(3));
        Subject sampled = sampler.racing(threads);
        Subject varied = model.map(input -> sampler.crossed(input.applyTo(subject), sampled))
                .orElse(sampled);
        Programs programs = programs(varied);
        List<Supplier<List<String>>> kinds = new ArrayList<>(
                threads
                        ? List.of(
                                programs::race,
                                programs::race,
                                programs::crowd,
                                programs::crowd,
                                programs::fanOut,
                                programs::publication)
                        : List.of(programs::tangle, () -> programs.sequential(RACE_SCALE)));
        if (varied.workers() > 1) {
            kinds.addAll(Collections.nCopies(threads ? 1 : 3, programs::diamond));
        }
        if (threads && varied.guarantees().concurrentCycles()) {
            kinds.addAll(Collections.nCopies(3, programs::hiding));
        }
        return explored(input(varied, oneOf(kinds).get()), known);
    }

    /** An input under a new schedule, which is aimed at what has raced in other programs. */
    private Input explored(Input input, List<Feedback.Pause> known) {
        Delays schedule = shuffled(oneIn(4) ? List.of(IN_THE_HEAP) : known);
        if (known.isEmpty() || oneIn(3)) {
            List<Delays.Delay> delays = known.stream()
                    .map(pause -> delay(pause, random.nextInt(1 << random.nextInt(4))))
                    .toList();
            schedule = new Delays(seed(), oneIn(2) ? 0 : 4 << random.nextInt(5), staleOneIn(), List.of(), delays);
        }
        return input.withProgram(input.body(), Math.min(input.heapWords(), MOST_EXPLORED_WORDS))
                .explored(schedule);
    }

    private Delays shuffled(List<Feedback.Pause> at) {
        return new Delays(
                seed(),
                0,
                staleOneIn(),
                at.stream().map(Feedback.Pause::array).distinct().toList(),
                List.of());
    }

    private int staleOneIn() {
        return oneIn(2) ? 2 << random.nextInt(3) : 0;
    }

    private Delays.Delay delay(Feedback.Pause pause, int visit) {
        int conflicts = oneIn(2) ? 0 : 1 + random.nextInt(1 << random.nextInt(3));
        return new Delays.Delay(pause.site(), visit, pause.stale() ? Delays.STALE : conflicts);
    }

    /** A program with so many of something, in a heap that it fits. */
    Input scaled(Dimension dimension, long count, boolean plain) {
        Subject varied = plain ? subject.withOneWorker() : sampler.varied(oneIn(4) ? subject : subject.withOneWorker());
        List<String> body = programs(varied).scaled(dimension, count);
        Footprint needs = Footprint.of(body);
        // A large object is to be large for its heap too. Many small ones are to be there at once, with no collection
        // between.
        boolean tight = needs.largest() > needs.words() / 2 ? count > 1 << 20 || oneIn(2) : !plain && oneIn(4);
        long words = tight ? needs.words() + needs.words() / 16 + 16 : 4 * needs.words() + 64;
        return input(varied, body).withProgram(body, HeapSize.holding(varied.guarantees(), words));
    }

    /** The same at some boundary, or a program of several such parts. */
    Input large(long scale) {
        Subject varied = sampler.varied(oneIn(4) ? subject : subject.withOneWorker());
        if (oneIn(2)) {
            return input(varied, programs(varied).sequential(Math.min(scale, LARGE_SCALE)));
        }
        Dimension dimension = oneOf(Dimension.of(varied.guarantees()));
        long most = Math.min(dimension.most, (long) (scale / dimension.cost));
        long count = sampler.boundaries(varied).any(random, most);
        return scaled(dimension, Math.max(count, sampler.boundaries(varied).any(random, most)), false);
    }

    /** A few edits to a parent's program, heap, options or schedule. */
    Input mutant(Entry entry, List<String> donor, boolean explored, List<Feedback.Pause> known) {
        Input parent = entry.input;
        Input child = parent;
        Subject varied = parent.applyTo(subject);
        ProgramMutator mutator = new ProgramMutator(
                random,
                varied.guarantees(),
                sampler.boundaries(varied),
                explored ? RACE_SCALE : USUAL_SCALE,
                parent.body());
        boolean converts = explored && parent.delays().isEmpty();
        int heapWords = parent.heapWords();
        mutator.aimAt(entry.hot);
        boolean crowded =
                explored && varied.guarantees().threads() && oneIn(converts ? 2 : 4) && mutator.raceOnHotLines();
        for (int edits = (1 << random.nextInt(3)) - (crowded ? 1 : 0); edits > 0; edits--) {
            switch (random.nextInt(10)) {
                case 0 -> child = child.withOptions(sampler.reconfigured(child.options(), varied));
                case 1 -> heapWords = resized(heapWords, mutator.body(), varied);
                case 2 -> {
                    if (explored && varied.guarantees().threads()) {
                        mutator.addThread();
                    } else {
                        mutator.mutate(donor);
                    }
                }
                default -> mutator.mutate(donor);
            }
        }
        if (converts && !crowded && varied.guarantees().threads() && oneIn(2)) {
            mutator.addThread();
        }
        child = refitted(child, mutator.body(), heapWords, varied);
        if (oneIn(12)) {
            mutator.fill(child.heapWords());
            child = child.withProgram(mutator.body(), child.heapWords());
        } else if (!explored && oneIn(12)) {
            mutator.probe(varied.guarantees()
                    .shareOf(Math.max(child.heapWords(), varied.guarantees().minimumWords())));
            child = child.withProgram(mutator.body(), child.heapWords());
        }
        if (converts) {
            Map<String, String> options =
                    new TreeMap<>(input(subject.forExploring(), List.of()).options());
            options.putAll(child.options());
            return explored(child.withOptions(options), known);
        }
        if (!explored) {
            return parent.delays().isPresent() || oneIn(2) ? child.checked(seed()) : child;
        }
        return crowded || oneIn(3) ? explored(child, known) : child;
    }

    /** An input with another program, and mostly with a larger heap if that has outgrown the old one. */
    private Input refitted(Input input, List<String> body, int heapWords, Subject varied) {
        boolean grown =
                Footprint.of(body).words() > 2 * Footprint.of(input.body()).words();
        int words = grown && !oneIn(4) ? Math.max(heapWords, heapFor(body, varied.guarantees())) : heapWords;
        return input.withProgram(body, input.delays().isPresent() ? Math.min(words, MOST_EXPLORED_WORDS) : words);
    }

    private int resized(int words, List<String> body, Subject varied) {
        long other = switch (random.nextInt(5)) {
            case 0, 1 -> words + (long) random.nextInt(-8, 9);
            case 2 -> (long) (words * Math.pow(2, random.nextDouble(-1, 1)));
            case 3 -> sampler.boundaries(varied).any(random, Math.max(4L * words, 1 << 12));
            default -> heapFor(body, varied.guarantees());
        };
        return (int) Math.max(varied.guarantees().minimumWords(), Math.min(other, 1 << 26));
    }

    /** A parent with one more delay, or sometimes two; or with the threads shuffled at what they contended for there, or everywhere. */
    Input delayed(Entry parent, Feedback.Pause pause) {
        Feedback.Pause other = oneOf(parent.pauses);
        if (oneIn(6)) {
            return parent.input.explored(
                    new Delays(seed(), 4 << random.nextInt(4), staleOneIn(), List.of(), List.of()));
        }
        if (!pause.stale() && random.nextInt(5) < 2) {
            List<Feedback.Pause> at = oneIn(2) ? List.of(pause) : List.of(pause, other);
            // The program is the same, so a word is likely to be the same too.
            List<String> words = at.stream()
                    .map(each -> Delays.word(each.array(), each.index()))
                    .distinct()
                    .toList();
            return parent.input.explored(
                    oneIn(2) ? shuffled(at) : new Delays(seed(), 0, staleOneIn(), words, List.of()));
        }
        Delays old = parent.input.delays().orElseThrow();
        List<Delays.Delay> delays = new ArrayList<>(old.delays());
        while (!delays.isEmpty() && (delays.size() >= MOST_DELAYS || oneIn(4))) {
            delays.remove(random.nextInt(delays.size()));
        }
        delays.add(0, delay(pause, pause.visit()));
        if (oneIn(3)) {
            delays.add(delay(other, other.visit()));
        }
        // Another order of the threads decides who runs while one waits.
        return parent.input.explored((oneIn(4) ? shuffled(List.of()) : old).with(delays));
    }

    /** Changes a number of an input so that two operands may meet, as Aschermann's Redqueen does with bytes. */
    Input towards(Comparisons.Miss miss, List<String> donor) {
        Input parent = miss.entry().input;
        Subject varied = parent.applyTo(subject);
        boolean swapped = oneIn(4);
        long from = swapped ? miss.right() : miss.left();
        long to = swapped ? miss.left() : miss.right();
        List<Long> numbers = new ArrayList<>(List.of((long) parent.heapWords()));
        parent.body().forEach(line -> numbers.addAll(Numerals.in(line)));
        List<Long> near = numbers.stream()
                .filter(number -> Feedback.distance(number, from) <= 3)
                .toList();
        long old = oneOf(near.isEmpty() || oneIn(3) ? numbers : near);
        double wanted = switch (random.nextInt(4)) {
            case 0 -> from > 0 ? (double) old * to / from : 2.0 * old;
            case 1 -> old + ((double) to - from) * oneOf(List.of(-1, 2, 3, 4));
            default -> old + ((double) to - from);
        };
        long value = (long) Math.max(0, Math.min(1 << 25, wanted + random.nextInt(-1, 2)));
        Boundaries aimed = new Boundaries(List.of(Math.abs(to % (1 << 25)), value), List.of());
        ProgramMutator mutator = new ProgramMutator(
                random,
                varied.guarantees(),
                aimed,
                Math.max(USUAL_SCALE, Math.min(2 * value, LARGE_SCALE)),
                parent.body());
        mutator.aimAt(miss.entry().hot);
        Optional<Option> operand = subject.collector().options().stream()
                .filter(option -> !option.key().equals(Subject.WORKERS)
                        && varied.settings().text(option).equals(Long.toString(to)))
                .findFirst();
        if (operand.isPresent() && oneIn(2)) {
            // It is cheaper to bring a limit down to the count than the count up to the limit.
            Map<String, String> options = new TreeMap<>(parent.options());
            options.put(
                    operand.get().key(),
                    Long.toString(Math.max(0, Math.min(OptionSampler.LARGEST_OPTION, from) + random.nextInt(-1, 3))));
            return parent.withOptions(options);
        }
        if (Numerals.isTied(old) && !oneIn(4)) {
            mutator.move(old, value);
        } else {
            mutator.mutate(donor);
        }
        return refitted(parent, mutator.body(), old == parent.heapWords() ? (int) value : parent.heapWords(), varied);
    }
}
