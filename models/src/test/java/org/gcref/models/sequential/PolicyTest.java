package org.gcref.models.sequential;

import static org.assertj.core.api.Assertions.assertThat;

import org.gcref.models.Fixtures;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Subject;
import org.gcref.models.oracle.heap.Census;
import org.gcref.spec.Layout;
import org.gcref.spec.Scope;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When the sequential collectors collect, and how. The judges allow any choice, so these are held here. */
class PolicyTest {
    /** One letter for each collection: m for a minor one, c for a full copy and s for sliding. */
    private static String collections(Subject subject, String program) {
        StringBuilder seen = new StringBuilder();
        Probe probe = new Probe() {
            @Override
            public void collected(Scope scope, Layout layout, Census census) {
                seen.append(scope == Scope.MINOR ? 'm' : layout == Layout.SLIDING ? 's' : 'c');
            }
        };
        assertThat(new Runner(Runner.DEFAULT_PATIENCE, probe)
                        .run(new Trial<>(subject, Fixtures.scenario(program)))
                        .failure())
                .isNull();
        return seen.toString();
    }

    @ParameterizedTest
    @CsvSource({
        "collect, s",
        "x = thunk; collect, ms",
        "x = mutable 0 49; collect minor, m",
        "x = mutable 0 49; collect minor; y = thunk; collect minor, mms",
        "x = mutable 0 19; collect; y = mutable 0 39; collect minor, msm",
        "x = mutable 0 19; collect; y = mutable 0 39; collect minor; z = thunk; collect minor, msmms",
        "x = mutable 0 19; collect minor; y = mutable 0 79, mm",
        "x = mutable 0 19; collect minor; drop x; y = mutable 0 80, mms"
    })
    void appelCollectsTheOldGenerationOnceItHasTakenOverHalfTheRoom(String program, String expected) {
        assertThat(collections(Fixtures.subject("appel").with("major", "compact"), "heap 100;" + program))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "x = mutable 0 23; collect; collect, cc",
        "x = mutable 0 24; collect; collect, cs",
        "x = mutable 0 44; collect; x = mutable 0 19; collect; collect, csss",
        "x = mutable 0 44; collect; x = mutable 0 18; collect; collect, cssc",
        "x = mutable 0 9; y = mutable 0 89, cs",
        "x = mutable 0 9; expect out-of-memory y = mutable 0 90; collect, cc"
    })
    void dualModeSwitchesAtItsThresholdsAndNotForWhatCannotFit(String program, String expected) {
        assertThat(collections(Fixtures.subject("dual-mode"), "heap 100;" + program))
                .isEqualTo(expected);
    }

    /** The collection elides two tails, so with the option an area of 10 words holds 12. */
    @ParameterizedTest
    @CsvSource({"false, 9, c", "false, 10, cc", "true, 11, c", "true, 12, cc"})
    void savedWordsPutOffTheNextCollection(String extend, int dataWords, String expected) {
        Subject subject =
                Fixtures.subject("tail-compact").with("allocation-area", "10").with("extend-area", extend);
        String list = "x = mutable 0 0; x = immutable x; x = immutable x; collect; ";
        assertThat(collections(subject, "heap 100;" + list + "y = mutable 0 " + dataWords))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"reference, 10", "compact, 10", "cheney, 20"})
    void anObjectThatJustFitsNeedsNoCollection(String collector, int heapWords) {
        assertThat(collections(Fixtures.subject(collector), "heap " + heapWords + "; x = mutable 0 9"))
                .isEmpty();
    }
}
