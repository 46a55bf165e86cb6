package example.tutorial;

import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** Step 2 of the tutorial. */
public final class Nursery implements Collector {
    @Override
    public String name() {
        return "nursery";
    }

    @Override
    public String summary() {
        return "Two spaces, with a nursery that is collected alone.";
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        return Guarantees.of(50, Layout.BREADTH_FIRST).withMinorLayout(Layout.BREADTH_FIRST);
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        return new NurseryHeap(machine, words, observer);
    }
}
