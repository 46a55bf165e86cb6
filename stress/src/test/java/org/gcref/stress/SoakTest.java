package org.gcref.stress;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.concurrent.collectors.localheaps.LocalHeapsCollector;
import org.gcref.concurrent.collectors.mostlyparallel.MostlyParallelCollector;
import org.gcref.concurrent.collectors.mostlyparallelcopying.MostlyParallelCopyingCollector;
import org.gcref.concurrent.collectors.parallel.ParallelCollector;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.ProgramGenerator;
import org.gcref.models.program.scenario.Scenario;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Four mutators and the collectors' own threads, all real, in step with the reference. Under the deep profile, ten
 * minutes each.
 */
@Tag("alone")
class SoakTest {
    private static final Duration DEEP = Duration.ofMinutes(10);
    private static final int ROUNDS = 1;

    /**
     * Each thread keeps a list in its own field of the board, and reads, updates and overwrites what the others
     * publish.
     */
    private static final String THREAD = """
            thread
              repeat 40
                drop list
                repeat 60
                  lazy = thunk board.4 : 1
                  list = immutable lazy list board.4 : 1
                  board.# = list
                  value = mutable 2 1
                  value:0 = 1
                  value.0 = value
                  update lazy value
                  card = immutable value : 1
                  board.4 = card
                  expect board.4.0:0 == 1
                  board:0 = board.4:0
                  spark lazy
                  work = take spark
                  work = weak value list
                  board.6 = work
                  work = deref board.6
                end
                wide = mutable 700 0
                wide.699 = list
                board.5 = wide
                mine = mutable 0 1
                mine:0 = stable wide
                work = lookup mine:0
                free mine:0
                finalise mine
                work = take finalised
              end
            end
            """;

    static Stream<Subject> subjects() {
        Subject local = new Subject(new LocalHeapsCollector());
        return Stream.concat(
                Stream.of(
                        new Subject(new ParallelCollector()).with(Subject.WORKERS, "8"),
                        new Subject(new MostlyParallelCollector()),
                        new Subject(new MostlyParallelCopyingCollector())),
                local.option("policy").orElseThrow().samples().stream()
                        .limit(Boolean.getBoolean("gcref.deep") ? Long.MAX_VALUE : 1)
                        .map(policy -> local.with("policy", policy)));
    }

    @ParameterizedTest
    @MethodSource("subjects")
    void fourMutators(Subject subject) {
        StringBuilder text = new StringBuilder("""
                heap 120000
                board = mutable 7 1
                card = immutable board : 1
                board:0 = 1
                board.4 = card
                """);
        IntStream.range(0, 4).forEach(field -> text.append(THREAD.replace("#", Integer.toString(field))));
        Scenario shared = Scenario.parse("soak", (text + "collect").lines().toList());
        SplittableRandom random = new SplittableRandom(Long.getLong("gcref.seed", 1));
        long end = System.nanoTime() + (Boolean.getBoolean("gcref.deep") ? DEEP.toNanos() : 0);
        long collections = 0;
        int round = 0;
        for (; round < ROUNDS || System.nanoTime() - end < 0; round++) {
            Subject varied = subject.with("nursery-words", "4000")
                    .with("trigger-words", "4000")
                    .vary(random);
            collections += passes(varied, shared);
            for (int program = 0; program < 8; program++) {
                varied = subject.vary(random);
                collections += passes(varied, ProgramGenerator.generate(random.nextLong(), varied.guarantees()));
            }
        }
        System.out.printf("soak of %s: %d rounds, %d collections checked%n", subject, round, collections);
        assertThat(collections).isGreaterThan(50L * round);
    }

    private static long passes(Subject subject, Scenario scenario) {
        Outcome outcome = new Runner().run(new Trial<>(subject, scenario));
        assertThat(outcome.failure()).as("%s on %s", scenario, subject).isNull();
        return outcome.collections();
    }
}
