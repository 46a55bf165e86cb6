package example.marksweep;

import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** Names the collector, and says what it promises. */
public final class MarkSweepCollector implements Collector {
    @Override
    public String name() {
        return "mark-sweep";
    }

    @Override
    public String summary() {
        return "Marks and sweeps, while its threads take turns.";
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        return Guarantees.of(100, Layout.UNMOVED).countedInBlocks(heapWords -> 1);
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        return new MarkSweepHeap(machine, words, observer);
    }
}
