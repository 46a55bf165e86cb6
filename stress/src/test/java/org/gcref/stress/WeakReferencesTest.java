package org.gcref.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.gcref.concurrent.collectors.parallel.ParallelCollector;
import org.gcref.models.harness.gate.Registry;
import org.gcref.models.harness.run.Runner;
import org.gcref.models.harness.run.Trial;
import org.gcref.models.machine.explore.Search;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.Subject;
import org.gcref.models.program.generate.HeapSize;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.reference.Node;
import org.gcref.spec.Feature;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.HeapView;
import org.gcref.spec.Mutator;
import org.gcref.spec.machine.HardwareMachine;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Weak pointers, stable pointers and pinning, where the judges do not reach: size, refusals and duplicates. */
class WeakReferencesTest {
    static Stream<Subject> subjects() {
        return Registry.load("").stream().map(Subject::new);
    }

    @ParameterizedTest
    @MethodSource("subjects")
    void aLongChainOfEphemeronsLivesAndDiesAsOne(Subject subject) {
        int links = Boolean.getBoolean("gcref.deep") ? 100_000 : 10_000;
        String text = "heap " + HeapSize.holding(subject.guarantees(), 15L * links)
                + """
                ; next = mutable 0 0
                repeat %d; key = mutable 0 0; w = weak key next; list = immutable w list; next = key; end
                drop next; collect; expect live %d
                drop key; collect; expect live %d""".formatted(links, 3 * links + 1, 2 * links);
        assertThat(new Runner()
                        .run(new Trial<>(subject, Scenario.parse("chain", List.of(text.split("[;\n]", -1)))))
                        .failure())
                .isNull();
    }

    @ParameterizedTest
    @MethodSource("subjects")
    void aCollectorPinsOrRefusesClearly(Subject subject) {
        boolean pins = Set.of("parallel", "local-heaps", "mostly-parallel").contains(subject.name());
        assertThat(subject.guarantees().features().contains(Feature.PINNING)).isEqualTo(pins);
        try (Heap heap = subject.collector().open(new HardwareMachine(), 4096, subject.settings(), HeapObserver.NONE);
                Mutator mutator = heap.attach(1)) {
            if (pins) {
                assertThat(mutator.allocatePinned(0, 1, 1)).isTrue();
            } else {
                assertThatThrownBy(() -> mutator.allocatePinned(0, 1, 1))
                        .hasMessage("this collector does not support pinning");
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"false, true", "true, false"})
    void anObjectWithAStablePointerIsNeverDuplicated(boolean stable, boolean duplicated) {
        Subject subject = new Subject(new ParallelCollector())
                .with("duplicate-immutables", "true")
                .forExploring();
        Scenario scenario = Scenario.parse(
                "test",
                List.of(("heap 2048; h = mutable 0 1; a = immutable : 1; b = a;" + (stable ? "h:0 = stable a;" : "")
                                + "drop h; collect minor; collect minor")
                        .split(";", -1)));
        AtomicBoolean seen = new AtomicBoolean();
        Probe probe = new Probe() {
            @Override
            public void collecting(List<Node> roots, List<Node> live, HeapView view) {
                Mutator main = view.mutators().get(0);
                seen.compareAndSet(false, main.peek(1) != main.peek(2));
            }
        };
        assertThat(new Runner(Runner.DEFAULT_PATIENCE, probe)
                        .run(new Trial<>(subject, scenario, Search.of(1, 0)))
                        .failure())
                .isNull();
        assertThat(seen.get()).isEqualTo(duplicated);
    }
}
