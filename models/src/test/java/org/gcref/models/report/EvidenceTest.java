package org.gcref.models.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gcref.models.Fixtures;
import org.gcref.models.harness.run.Failure;
import org.gcref.models.harness.run.Finding;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.mutation.faults.Catalogue;
import org.gcref.models.mutation.faults.Fault;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Invariant;
import org.gcref.spec.Layout;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class EvidenceTest {
    private static Evidence of(String fault, String scenario) {
        Trial<Scenario> trial = new Trial<>(Fixtures.faulty(fault), Fixtures.scenario(scenario));
        return Evidence.of(Finding.of(trial, new Runner().run(trial)), Runner.DEFAULT_PATIENCE)
                .orElseThrow();
    }

    private static List<String> marked(Drawing drawing) {
        return drawing.boxes().stream()
                .filter(Drawing.Box::differs)
                .map(box -> String.join("; ", box.lines()))
                .toList();
    }

    private static List<String> names(Scene scene) {
        return scene.layout().stream()
                .map(extent -> (extent.sort() + " " + extent.name()).strip())
                .toList();
    }

    @Test
    void aLostObjectIsMarkedInBothGraphs() {
        Evidence evidence = of(
                "skips-second-field",
                "heap 20; m = mutable 2 0; a = mutable 0 0; b = mutable 0 1; m.0 = a; m.1 = b; drop a b; collect");
        Scene scene = evidence.after();

        assertThat(marked(scene.expected())).containsExactly("m.1; mutable 0 1; :0 = 0");
        assertThat(marked(scene.actual())).containsExactly("at 5; in reserve space");
        assertThat(scene.actual().arrows())
                .filteredOn(Drawing.Arrow::differs)
                .extracting(Drawing.Arrow::label)
                .containsExactly(".1");
        assertThat(names(evidence.before())).containsExactly("live m", "live m.0", "live m.1", "free", "reserve");
        assertThat(names(scene)).containsExactly("reserve", "wrong m", "live m.0", "free");
    }

    @Test
    void theDataWordThatDiffersIsShown() {
        Scene scene = of("data-cut-to-32-bits", "heap 40; x = immutable : 4294967298 1; collect")
                .after();
        assertThat(marked(scene.expected())).containsExactly("x; immutable 0 2; :0 = 4294967298");
        assertThat(marked(scene.actual())).singleElement().asString().endsWith(":0 = 2");
    }

    @Test
    void aWrongLayoutLeavesTheGraphsEqual() {
        Scene scene = of("roots-in-reverse", "heap 40; a = mutable 1 0; b = immutable a; a.0 = a; c = thunk; collect")
                .after();
        assertThat(scene.expected().differs() || scene.actual().differs()).isFalse();
        assertThat(scene.actual().arrows()).isEqualTo(scene.expected().arrows()).hasSize(5);
        assertThat(names(scene)).containsSubsequence("live c", "live b", "live a");
    }

    @Test
    void aLargeHeapIsCutDownToTheDifference() {
        Evidence evidence = of(
                "skips-second-field",
                "heap 900000; x = mutable 0 0; l = immutable null x; drop x;"
                        + " repeat 100000; l = immutable l; junk = thunk; end; drop junk; collect");
        Scene scene = evidence.after();

        assertThat(scene.objects()).isEqualTo(100_002);
        assertThat(marked(scene.expected())).containsExactly("l.<99999 steps>.0.1; mutable 0 0");
        assertThat(scene.expected().boxes()).hasSize(4);
        assertThat(evidence.before().layout())
                .hasSizeLessThanOrEqualTo(80)
                .last()
                .matches(last -> last.end() == 900_001);
    }

    @Test
    void aRunThatPassesLeavesNoEvidence() {
        Trial<Scenario> trial = new Trial<>(Fixtures.subject("cheney"), Fixtures.scenario("collect"));
        assertThat(Evidence.of(trial, new Failure(Invariant.NO_CRASH, "", 0), Runner.DEFAULT_PATIENCE))
                .isEmpty();
    }

    /** An unmet expectation is no fault of the collector's, so whatever it does with the objects, none may be marked. */
    @ParameterizedTest
    @MethodSource("org.gcref.models.Fixtures#subjects")
    void aSoundHeapShowsNoDifference(Subject subject) {
        Trial<Scenario> trial = new Trial<>(
                subject,
                Fixtures.scenario("k = mutable 1 1; t = thunk k; c = immutable k t : 7; l = immutable c c; update t k;"
                        + " w = weak k l; k.0 = w; drop c l; collect; u = thunk; update u k; expect k == null"));
        Scene scene = Evidence.of(Finding.of(trial, new Runner().run(trial)), Runner.DEFAULT_PATIENCE)
                .orElseThrow()
                .after();
        assertThat(scene.objects()).isEqualTo(4);
        assertThat(scene.expected().differs() || scene.actual().differs()).isFalse();
    }

    @Test
    void aCopyLiesInTheOrderOfTheWalkAndASlideInThatOfAllocation() {
        Scenario list = Fixtures.scenario("heap 8000; repeat 1000; l = immutable l; end; collect");
        Function<String, List<Double>> orders = name -> {
            HeapMapper mapper = new HeapMapper();
            new Runner(Runner.DEFAULT_PATIENCE, mapper).run(new Trial<>(Fixtures.subject(name), list));
            return mapper.map().orElseThrow().samples().stream()
                    .filter(sample -> sample.sort() == Extent.Sort.LIVE)
                    .map(HeapMap.Sample::order)
                    .toList();
        };
        assertThat(orders.apply("cheney")).hasSize(100).isSorted();
        assertThat(orders.apply("compact")).hasSize(100).isSortedAccordingTo(Comparator.reverseOrder());
    }

    @Test
    void whatAFaultBreaksIsAtStakeForItsCollector() {
        Map<String, Set<Invariant>> applicable = Fixtures.subjects().stream()
                .collect(Collectors.toMap(
                        Subject::name, subject -> ApplicableInvariants.of(subject, Runner.DEFAULT_PATIENCE)));
        assertThat(applicable.values().stream().flatMap(Set::stream)).contains(Invariant.values());
        assertThat(applicable.get("cheney")).contains(Invariant.ROOM_TO_COPY).doesNotContain(Invariant.MARKS_CLOSED);
        assertThat(Catalogue.all())
                .filteredOn(fault -> !applicable
                        .get(fault.collector())
                        .contains(fault.invariant().orElseThrow()))
                .extracting(Fault::name)
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x = mutable 0 1; thread; x:0 = 1; expect x:0 == 5; end; thread; y = x; end",
                "h = mutable 0 3; a = thunk; b = mutable 1 0; h:0 = stable a; h:1 = stable b; free h:0; h:2 = stable h; expect h == null"
            })
    void whatTheReferenceHasYetToAdoptIsNoDifference(String scenario) {
        Trial<Scenario> trial =
                new Trial<>(Fixtures.subject("cheney"), Fixtures.scenario(scenario), OptionalLong.of(1));
        Scene scene = Evidence.of(Finding.of(trial, new Runner().run(trial)), Runner.DEFAULT_PATIENCE)
                .orElseThrow()
                .after();
        assertThat(marked(scene.expected())).isEmpty();
        assertThat(marked(scene.actual())).isEmpty();
    }

    @Test
    void aCollectorThatCannotOpenStillHasStakes() {
        Collector broken = new Collector() {
            @Override
            public String name() {
                return "broken";
            }

            @Override
            public String summary() {
                return "Throws.";
            }

            @Override
            public Guarantees guarantees(Settings settings) {
                return Guarantees.of(50, Layout.UNMOVED);
            }

            @Override
            public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
                throw new AssertionError();
            }
        };
        assertThat(ApplicableInvariants.of(new Subject(broken), Runner.DEFAULT_PATIENCE))
                .contains(Invariant.NO_CRASH);
    }
}
