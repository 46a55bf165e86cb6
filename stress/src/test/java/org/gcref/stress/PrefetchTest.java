package org.gcref.stress;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.stream.Stream;
import org.gcref.concurrent.collectors.cheney.CheneyCollector;
import org.gcref.concurrent.collectors.compact.CompactCollector;
import org.gcref.concurrent.collectors.mostlyparallel.MostlyParallelCollector;
import org.gcref.concurrent.collectors.parallel.ParallelCollector;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Words;
import org.gcref.stress.graphs.Graph;
import org.gcref.stress.graphs.LoadedGraph;
import org.gcref.stress.graphs.Shape;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The judges cannot see a prefetch. These count them, for each object in a collection of a heap that has had some. */
class PrefetchTest {
    private static final int OBJECTS = 50_000;

    private static final class Counting extends ForwardingMachine {
        /** A call of a method that has not been opened walks the stack, to check its caller. */
        private final Set<Method> opened = Collections.newSetFromMap(new IdentityHashMap<>());

        private long prefetches;

        Counting() {
            super(new HardwareMachine());
        }

        @Override
        public Words words(String name, int length) {
            Words words = super.words(name, length);
            return !name.equals("heap")
                    ? words
                    : (Words) Proxy.newProxyInstance(
                            Words.class.getClassLoader(), new Class<?>[] {Words.class}, (proxy, method, arguments) -> {
                                prefetches += method.getName().equals("prefetch") ? 1 : 0;
                                if (opened.add(method)) {
                                    method.setAccessible(true);
                                }
                                return method.invoke(words, arguments);
                            });
        }
    }

    private static double prefetchesPerObject(Subject subject, Shape shape) {
        Counting machine = new Counting();
        Graph graph = shape.of(OBJECTS);
        int words = LoadedGraph.heapWords(graph, subject.guarantees());
        Heap heap = subject.collector().open(machine, words, subject.settings(), HeapObserver.NONE);
        try (LoadedGraph loaded = LoadedGraph.load(graph, heap, () -> {})) {
            loaded.mutator().collect(Scope.FULL);
            machine.prefetches = 0;
            loaded.mutator().collect(Scope.FULL);
            return (double) machine.prefetches / graph.objects();
        }
    }

    /** A child takes two prefetches. A node of the tree has one child on average, and is half a cache line. A random node has two. */
    @ParameterizedTest
    @CsvSource({
        "none, RANDOM, 0, 0",
        "adaptive, RANDOM, 3, 4",
        "adaptive, TREE, 0, 0.05",
        "adaptive, LISTS, 0, 0.05",
        "fields, TREE, 1.98, 2",
        "scan, TREE, 0.1, 0.6",
        "to-space, TREE, 0.1, 0.6"
    })
    void parallelLoadsAheadAsItsOptionSays(String prefetch, Shape shape, double least, double most) {
        Subject subject = new Subject(new ParallelCollector())
                .with("workers", "1")
                .with("generations", "1")
                .with("prefetch", prefetch);
        assertThat(prefetchesPerObject(subject, shape)).isBetween(least, most);
    }

    /** The marker loads only the children that are unmarked, and of a list the pages of its cells. The compactor tries every word of a sample. */
    @ParameterizedTest
    @CsvSource({
        "cheney, RANDOM, 2.5, 4",
        "cheney, TREE, 0, 0.05",
        "cheney, LISTS, 0, 0.05",
        "mostly-parallel, RANDOM, 1.5, 2.5",
        "mostly-parallel, TREE, 0, 0.05",
        "mostly-parallel, LISTS, 0.05, 0.2",
        "compact, RANDOM, 5, 8",
        "compact, TREE, 0, 0.2",
        "compact, LISTS, 0, 0.2"
    })
    void othersLoadAheadOnlyInAScatteredGraph(String name, Shape shape, double least, double most) {
        Subject subject = Stream.of(new CheneyCollector(), new MostlyParallelCollector(), new CompactCollector())
                .map(Subject::new)
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        assertThat(prefetchesPerObject(subject, shape)).isBetween(least, most);
    }
}
