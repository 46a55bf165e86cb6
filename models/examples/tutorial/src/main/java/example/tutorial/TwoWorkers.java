package example.tutorial;

import java.util.List;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** Step 3 of the tutorial. */
public final class TwoWorkers implements Collector {
    private static final Option WORKERS = Option.number("workers", "The threads that copy.", 1, 1024, 2, 1, 3);

    @Override
    public String name() {
        return "two-workers";
    }

    @Override
    public String summary() {
        return "A nursery, and full collections that several threads share.";
    }

    @Override
    public List<Option> options() {
        return List.of(WORKERS);
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        return Guarantees.of(50, Layout.CONTIGUOUS).withMinorLayout(Layout.BREADTH_FIRST);
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        return new TwoWorkerHeap(machine, words, observer, settings.number(WORKERS));
    }
}
