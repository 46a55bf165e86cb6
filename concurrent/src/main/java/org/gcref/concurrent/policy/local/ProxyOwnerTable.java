package org.gcref.concurrent.policy.local;

import java.util.ArrayList;
import java.util.List;
import org.gcref.concurrent.util.SpinLock;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;

/**
 * The local heaps that have had a proxy since the last global collection. A proxy names its owner by its place here.
 */
public final class ProxyOwnerTable {
    private final SpinLock lock;
    private final Cell<List<LocalHeap>> heaps;

    ProxyOwnerTable(Machine machine) {
        lock = new SpinLock(machine, "directory.lock");
        heaps = machine.cell("directory", List.of());
    }

    /** Adds a heap, and returns its place. */
    int add(LocalHeap heap) {
        lock.lock();
        List<LocalHeap> longer = new ArrayList<>(heaps.get());
        longer.add(heap);
        heaps.set(List.copyOf(longer));
        lock.unlock();
        return longer.size() - 1;
    }

    public LocalHeap get(int place) {
        return heaps.get().get(place);
    }

    List<LocalHeap> peek() {
        return heaps.peek();
    }

    /** After a global collection, which leaves no proxy, and so nothing to wait for. */
    public void clear() {
        heaps.get().forEach(LocalHeap::forgetProxies);
        heaps.set(List.of());
    }
}
