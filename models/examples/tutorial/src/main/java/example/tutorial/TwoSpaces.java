package example.tutorial;

import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** Step 1 of the tutorial. */
public final class TwoSpaces implements Collector {
    @Override
    public String name() {
        return "two-spaces";
    }

    @Override
    public String summary() {
        return "Copies what is live from one half of the heap to the other.";
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        return Guarantees.of(50, Layout.BREADTH_FIRST);
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        return new TwoSpaceHeap(machine, words, observer);
    }
}
