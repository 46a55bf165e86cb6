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
 * Work balance for more workers than there are cores. Real threads would only show who got a core, so the workers take
 * equal turns on the checking machine. The result bounds a speed-up, and is not one.
 */
public final class Balance {
    private Balance() {}

    /** The words that all workers copy in one full collection of a graph, over those that the busiest copies. */
    public static double of(Subject subject, Graph graph) {
        CheckingMachine machine = new CheckingMachine(1, step -> {});
        machine.setMonitoring(false);
        int words = LoadedGraph.heapWords(graph, subject.guarantees());
        Heap heap = subject.collector().open(machine, words, subject.settings(), HeapObserver.NONE);
        try (LoadedGraph loaded = LoadedGraph.load(graph, heap, machine::progress)) {
            loaded.mutator().collect(Scope.FULL);
            loaded.verify(subject.guarantees());
            return heap.statistics().getOrDefault("lastWorkBalance", 1).doubleValue();
        } catch (IllegalStateException | InvariantViolation | HaltedException e) {
            throw new BenchmarkFailure(subject + ": " + e.getMessage());
        }
    }
}
