package org.gcref.concurrent.localheaps;

import java.util.ArrayList;
import java.util.List;
import org.gcref.concurrent.runtime.Lock;
import org.gcref.spec.machine.Cell;
import org.gcref.spec.machine.Machine;

/**
 * The local heaps that have had a proxy since the last global collection. A proxy names its owner by its place here.
 */
final class Directory {
    private final Lock lock;
    private final Cell<List<LocalHeap>> heaps;

    Directory(Machine machine) {
        lock = new Lock(machine, "directory.lock");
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

    LocalHeap get(int place) {
        return heaps.get().get(place);
    }

    List<LocalHeap> peek() {
        return heaps.peek();
    }

    /** After a global collection, which leaves no proxy, and so nothing to wait for. */
    void clear() {
        heaps.get().forEach(LocalHeap::forgetProxies);
        heaps.set(List.of());
    }
}
