package org.gcref.models.external;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.gcref.models.external.programs.Recipe;
import org.gcref.models.external.protocol.Handshake;
import org.gcref.models.external.protocol.Trait;
import org.gcref.models.harness.gate.Judge;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.ProgramGenerator;
import org.gcref.models.program.generate.SmallHeaps;
import org.gcref.models.program.scenario.Library;
import org.gcref.models.program.scenario.Scenario;

/** The trials that each judge puts a process through. */
final class ExternalTrials {
    /** How many small heaps one heap of the process builds, one after another. */
    static final int HEAPS_IN_A_SCENARIO = 64;

    private static final int LIBRARY_VARIATIONS = 3;
    private static final int SMALL_HEAP_WORDS = 64;

    /** A library scenario has up to a quarter of its heap live, which the process's headers may make several times more. */
    private static final int ROOMIER = 8;

    private static final Pattern COMPARISON = Pattern.compile("(?i)\\s*expect (\\S+) [=!]= (\\S+).*");
    private static final Pattern OTHER_EXPECTATION =
            Pattern.compile("(?i)\\s*(expect (?!out-of-memory)|heap |allow mistakes).*");

    private final Subject subject;
    private final Handshake handshake;
    private final long seed;

    ExternalTrials(Subject subject, Handshake handshake, long seed) {
        this.subject = subject;
        this.handshake = handshake;
        this.seed = seed;
    }

    /** The choices for one trial of a judge. */
    SplittableRandom random(Judge judge, long index) {
        return new SplittableRandom(
                        new SplittableRandom(seed ^ ((long) judge.name().hashCode() << Integer.SIZE)).nextLong()
                                + index)
                .split();
    }

    /** A trial with sampled settings, and a schedule if the process takes one. */
    Trial<Scenario> trial(Scenario scenario, SplittableRandom random) {
        return trial(subject.vary(random), scenario, random);
    }

    private Trial<Scenario> trial(Subject varied, Scenario scenario, SplittableRandom random) {
        return new Trial<>(
                varied,
                scenario,
                handshake.has(Trait.SCHEDULES) ? OptionalLong.of(random.nextInt(1_000_000)) : OptionalLong.empty());
    }

    /** Each library scenario that it can run, first with the default settings. */
    List<Supplier<Trial<Scenario>>> library() {
        List<Supplier<Trial<Scenario>>> trials = new ArrayList<>();
        for (int variation = 0; variation < (handshake.options().isEmpty() ? 1 : LIBRARY_VARIATIONS); variation++) {
            for (Scenario scenario : Library.scenarios()) {
                SplittableRandom random = random(Judge.LIBRARY, trials.size());
                Subject varied = variation == 0 ? subject : subject.vary(random);
                if (scenario.suits(handshake.guarantees()) && !mayExhaust(scenario)) {
                    trials.add(() -> trial(varied, lawful(scenario), random));
                }
            }
        }
        return trials;
    }

    /** Whether it would fill the heap of a process that cannot say so. */
    private boolean mayExhaust(Scenario scenario) {
        return isTight(scenario) && scenario.lines().stream().anyMatch(line -> line.contains("out-of-memory"));
    }

    private boolean isTight(Scenario scenario) {
        return handshake.isSized()
                && !handshake.has(Trait.OUT_OF_MEMORY)
                && (long) scenario.heapWords() * ROOMIER * Long.BYTES > handshake.heapBytes(0);
    }

    /**
     * A scenario without its expectations, which hold for the reference and need not for every lawful collector. The model
     * judges each reply in their place.
     */
    private Scenario lawful(Scenario scenario) {
        List<String> lines = new ArrayList<>(
                List.of("heap " + scenario.heapWords() * (isTight(scenario) ? ROOMIER : 1), "allow mistakes"));
        for (String line : scenario.lines()) {
            Matcher comparison = COMPARISON.matcher(line);
            if (comparison.matches()) {
                lines.add(comparison.replaceFirst("compare $1 $2"));
            } else if (!OTHER_EXPECTATION.matcher(line).matches()) {
                lines.add(line.replace("expect out-of-memory", "allow out-of-memory"));
            }
        }
        return Scenario.parse(scenario.name(), lines);
    }

    /** Every small heap, several in each scenario, so that a process need not be started for each. */
    Stream<Supplier<Trial<Scenario>>> smallHeaps(int objects) {
        Iterator<IntFunction<Scenario>> heaps = SmallHeaps.upTo(objects);
        long scenarios = (SmallHeaps.count(objects) + HEAPS_IN_A_SCENARIO - 1) / HEAPS_IN_A_SCENARIO;
        return LongStream.range(0, scenarios).mapToObj(index -> {
            List<IntFunction<Scenario>> some = new ArrayList<>();
            while (some.size() < HEAPS_IN_A_SCENARIO && heaps.hasNext()) {
                some.add(heaps.next());
            }
            return () -> trial(together(some), random(Judge.SMALL_HEAPS, index));
        });
    }

    private static Scenario together(List<IntFunction<Scenario>> heaps) {
        List<String> lines = new ArrayList<>();
        for (IntFunction<Scenario> maker : heaps) {
            Scenario heap = maker.apply(SMALL_HEAP_WORDS);
            lines.addAll(
                    heap.lines().subList(lines.isEmpty() ? 0 : 1, heap.lines().size()));
            lines.add("drop "
                    + IntStream.range(0, heap.variables())
                            .mapToObj(heap::slotName)
                            .collect(Collectors.joining(" ")));
        }
        return Scenario.parse("small heaps", lines);
    }

    /** A program of the kind that the collectors in this JVM get. */
    Trial<Scenario> program(long index) {
        SplittableRandom random = random(Judge.PROGRAMS, index);
        return trial(lawful(ProgramGenerator.generate(random.nextLong() >>> 1, handshake.guarantees())), random);
    }

    /** The recipe for one of a judge's programs. */
    Recipe recipe(Judge judge, Recipe.Aim aim, long index) {
        return Recipe.of(aim, (random(judge, -1).nextLong() >>> 24) + index);
    }

    Trial<Scenario> written(Judge judge, Recipe.Aim aim, long index) {
        return trial(recipe(judge, aim, index).write(handshake), random(judge, index));
    }
}
