package org.gcref.concurrent.tailcopy;

import java.util.List;
import org.gcref.concurrent.bump.BumpHeap;
import org.gcref.concurrent.copying.SemiSpaces;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** Tail-copying: Himmelstrup, "Cache optimizations in garbage collection", section 3.2. */
public final class TailCopyCollector implements Collector {
    @Override
    public String name() {
        return "tail-copy";
    }

    @Override
    public String summary() {
        return "Two-space copying that places each object's last child straight after it.";
    }

    @Override
    public List<Option> options() {
        return BumpHeap.options();
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        return SemiSpaces.guarantees(Layout.TAIL_FIRST);
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        return new BumpHeap(machine, words, settings, observer, SemiSpaces.copiedBy(TailFirstCopier::new));
    }
}
