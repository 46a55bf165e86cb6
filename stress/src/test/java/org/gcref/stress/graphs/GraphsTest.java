package org.gcref.stress.graphs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import org.gcref.concurrent.collectors.mostlyparallel.MostlyParallelCollector;
import org.gcref.concurrent.collectors.tailcompact.TailCompactCollector;
import org.gcref.models.harness.gate.Registry;
import org.gcref.models.oracle.heap.Census;
import org.gcref.spec.Collector;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Mutator;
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
            return loaded.verify(collector.guarantees(Settings.DEFAULTS));
        }
    }

    @ParameterizedTest
    @EnumSource(Shape.class)
    void theRootReachesEveryObjectOnEveryCollector(Shape shape) {
        for (int size : new int[] {1, 5000}) {
            Graph graph = shape.of(size);
            assertThat(graph.pointsOnlyBack()).isTrue();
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

        assertThat(graph.pointsOnlyBack()).isFalse();
        assertThat(Registry.load(""))
                .allSatisfy(collector ->
                        assertThat(collect(collector, graph).liveObjects()).isEqualTo(2));
    }

    private static Graph twoLeaves(boolean shared) {
        Graph.Builder graph = new Graph.Builder();
        int left = graph.add(0);
        int right = graph.add(0);
        graph.add(0, left, shared ? left : right);
        return graph.build();
    }

    /** Loads one graph, and compares the heap with another. */
    private static void walk(Graph loaded, Graph expected, boolean mayDuplicate, boolean freed) {
        Heap heap = open(new MostlyParallelCollector(), loaded);
        try (LoadedGraph graph = LoadedGraph.load(loaded, heap, () -> {})) {
            int root = graph.mutator().peek(0);
            if (freed) {
                graph.mutator().copy(0, Mutator.NULL);
            }
            graph.mutator().collect(Scope.FULL);
            new GraphWalk(expected, heap.view(), mayDuplicate).from(root);
        }
    }

    @Test
    void aDamagedGraphIsNoticed() {
        walk(twoLeaves(false), twoLeaves(true), true, false);
        assertThatThrownBy(() -> walk(twoLeaves(false), twoLeaves(true), false, false))
                .hasMessage("object 0 of the graph is damaged");
        assertThatThrownBy(() -> walk(twoLeaves(true), twoLeaves(false), true, false))
                .hasMessage("object 1 of the graph is damaged");
        assertThatThrownBy(() -> walk(twoLeaves(false), twoLeaves(false), false, true))
                .hasMessage("object 2 of the graph is damaged");
        assertThatThrownBy(() -> walk(Shape.TREE.of(7), Shape.TREE.of(6), false, false))
                .hasMessage("object 5 of the graph is damaged");
    }
}
