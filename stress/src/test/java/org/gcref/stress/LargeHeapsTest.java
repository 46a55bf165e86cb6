package org.gcref.stress;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.gcref.models.harness.gate.Registry;
import org.gcref.models.harness.run.Outcome;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Subject;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.program.generate.HeapSize;
import org.gcref.models.program.scenario.Scenario;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Sizes at which a quadratic loop runs into the time-out, or an int overflows. */
class LargeHeapsTest {
    private static final boolean DEEP = Boolean.getBoolean("gcref.deep");

    static Stream<Subject> subjects() {
        return Registry.load("").stream().map(Subject::new);
    }

    static Census run(Subject subject, long liveWords, String text) {
        String heap = "heap " + HeapSize.holding(subject.guarantees(), liveWords) + ";";
        Scenario scenario = Scenario.parse("large", List.of((heap + text).split("[;\n]", -1)));
        Outcome outcome = new Runner().run(new Trial<>(subject, scenario));
        assertThat(outcome.failure()).isNull();
        return outcome.census();
    }

    @ParameterizedTest
    @MethodSource("subjects")
    void manyPointersToTheHeadOfALongChainOfIndirections(Subject subject) {
        int links = DEEP ? 300_000 : 30_000;
        Census census = run(subject, links * 13L / 3, """
                head = thunk; link = head
                repeat %d; list = immutable head list; end
                repeat %d; next = thunk; update link next; end
                collect""".formatted(links, links));
        assertThat(census.liveObjects()).isEqualTo(links + 1);
    }

    @ParameterizedTest
    @MethodSource("subjects")
    void eightRealThreadsShareASmallHeap(Subject subject) {
        String thread = """
                thread
                repeat %d
                lazy = thunk : 1; cell = immutable lazy : 1; board.0 = cell
                value = mutable 1 1; value:0 = 1; update lazy value
                expect board.0.0:0 == 1; board:0 = board.0:0
                end
                end
                """.formatted(DEEP ? 20_000 : 2000);
        Census census = run(subject, 2000, "board = mutable 1 1;" + thread.repeat(8) + "collect");
        assertThat(census.liveObjects()).isEqualTo(3);
    }

    /** A hundred times this many words overflows an int, as percentages and sizes in bytes might. The gate has it on the checking machine. */
    @ParameterizedTest
    @MethodSource("subjects")
    @EnabledIfSystemProperty(named = "gcref.deep", matches = "true")
    void oneObjectOfTwentyFiveMillionWords(Subject subject) {
        Census census = run(
                subject,
                26_000_000,
                "junk = thunk; big = mutable 1 25000000; drop junk; big.0 = big; collect; collect");
        assertThat(census.liveWords()).isEqualTo(25_000_002);
    }
}
