package org.gcref.stress.graphs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import org.gcref.concurrent.cheney.CheneyCollector;
import org.gcref.concurrent.tailcompact.TailCompactCollector;
import org.gcref.models.check.Registry;
import org.gcref.models.judge.Census;
import org.gcref.spec.Collector;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Scope;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.HardwareMachine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class GraphsTest {
    private static Heap open(Collector collector, Graph graph) {
        int words = LoadedGraph.heapWords(graph, collector.guarantees(Settings.DEFAULTS));
        return collector.open(new HardwareMachine(), words, Settings.DEFAULTS, HeapObserver.NONE);
    }

    private static Census collect(Collector collector, Graph graph) {
        try (LoadedGraph loaded = LoadedGraph.load(graph, open(collector, graph), () -> {})) {
            loaded.mutator().collect(Scope.FULL);
            return loaded.verify();
        }
    }

    @ParameterizedTest
    @EnumSource(Shape.class)
    void theRootReachesEveryObjectOnEveryCollector(Shape shape) {
        for (int size : new int[] {1, 5000}) {
            Graph graph = shape.of(size);
            assertThat(graph.isAcyclic()).isTrue();
            assertThat(Registry.load(""))
                    .allSatisfy(collector ->
                            assertThat(collect(collector, graph).liveObjects()).isEqualTo(graph.objects()));
        }
        assertThat(shape.of(5000).objects()).isBetween(1250, 5100);
    }

    @ParameterizedTest
    @CsvSource({"ALLOCATE, 33.3", "BINTREE, 25.0", "BUSH, 12.5", "IMBALANCED, 25.0", "LISTS, 20.0"})
    void thePapersShapesSaveWhatItReports(Shape shape, double percent) {
        Graph graph = shape.of(100_000);
        assertThat(100 - 100.0 * collect(new TailCompactCollector(), graph).liveWords() / graph.words())
                .isCloseTo(percent, within(0.05));
    }

    @Test
    void aCycleSurvivesItsFile(@TempDir Path folder) throws IOException {
        Graph.Builder builder = new Graph.Builder();
        builder.add(2, 1, 0, Graph.NULL);
        builder.add(0, 0);
        builder.build().write(folder.resolve("graph"));
        Graph graph = Graph.read(folder.resolve("graph"));

        assertThat(graph.isAcyclic()).isFalse();
        assertThat(Registry.load(""))
                .allSatisfy(collector ->
                        assertThat(collect(collector, graph).liveObjects()).isEqualTo(2));
    }

    @Test
    void aDamagedGraphIsNoticed() {
        Graph graph = Shape.TREE.of(7);
        try (LoadedGraph loaded = LoadedGraph.load(graph, open(new CheneyCollector(), graph), () -> {})) {
            loaded.mutator().load(0, 0, 1);
            assertThatThrownBy(loaded::verify).hasMessage("object 6 of the graph is damaged");
        }
    }
}
