package org.gcref.concurrent.barrier;

import org.gcref.concurrent.memory.Pages;
import org.gcref.spec.Addresses;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** For each page, the traced object that reaches into it from an earlier one. Only the collector uses it. */
public final class CrossingMap {
    private final Pages pages;
    private final Words objects;
    private final boolean shared;

    /** An empty map. If it is {@code shared}, several tracers may use it at once, and each may miss the others' notes. */
    public CrossingMap(Machine machine, Pages pages, boolean shared) {
        this.shared = shared;
        this.pages = pages;
        objects = machine.words("page.crossing", pages.count());
    }

    public Pages pages() {
        return pages;
    }

    public void note(@Address int object, int words) {
        int last = pages.pageOf(Addresses.plus(object, words - 1));
        for (int page = pages.pageOf(object) + 1; page <= last; page++) {
            if (shared) {
                objects.setOpaque(page, object);
            } else {
                objects.set(page, object);
            }
        }
    }

    /** The object that was last noted for a page, or null. It may be from an earlier cycle, so the caller checks it. */
    public @Address int into(int page) {
        return shared ? objects.getPointerOpaque(page) : objects.getPointer(page);
    }
}
