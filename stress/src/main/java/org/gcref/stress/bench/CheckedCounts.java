package org.gcref.stress.bench;

import org.gcref.models.machine.checking.CheckingMachine;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.InvariantViolation;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.HaltedException;
import org.gcref.stress.graphs.Graph;
import org.gcref.stress.graphs.LoadedGraph;

/**
 * Counts from one full collection of a graph on the checking machine.
 *
 * @param workBalance the words that all workers copy, over those that the busiest copies. Real threads would only show
 *     who got a core, so here they take equal turns. It bounds a speed-up, and is not one.
 * @param accessesPerObject the reads and writes of the collector
 */
public record CheckedCounts(double workBalance, double accessesPerObject) {
    /** The seed picks the schedule. */
    public static CheckedCounts of(Subject subject, Graph graph, int seed) {
        CheckingMachine machine = new CheckingMachine(seed, step -> {});
        machine.setMonitoring(false);
        int words = LoadedGraph.heapWords(graph, subject.guarantees());
        Heap heap = subject.collector().open(machine, words, subject.settings(), HeapObserver.NONE);
        try (LoadedGraph loaded = LoadedGraph.load(graph, heap, machine::progress)) {
            machine.progress();
            loaded.mutator().collect(Scope.FULL);
            double accesses = machine.accesses();
            loaded.verify(subject.guarantees());
            return new CheckedCounts(
                    heap.statistics().getOrDefault("lastWorkBalance", 1).doubleValue(), accesses / graph.objects());
        } catch (IllegalStateException | InvariantViolation | HaltedException e) {
            throw new BenchmarkFailure(subject + ": " + e.getMessage());
        }
    }
}
