package org.gcref.concurrent.runtime;

import java.util.List;
import org.gcref.spec.Entry;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapView;
import org.gcref.spec.Mutator;
import org.gcref.spec.qual.Address;

/** A heap that is its own view, of which its {@link World} supplies all but the regions. */
public interface WorldHeap extends Heap, HeapView {
    World<?> world();

    @Override
    default HeapView view() {
        return this;
    }

    @Override
    default long word(@Address int address) {
        return world().memory().peek(address);
    }

    @Override
    default List<? extends Mutator> mutators() {
        return world().peekMutators();
    }

    @Override
    default long[] sparks() {
        return world().sparks().peek();
    }

    @Override
    default List<Entry> stablePointers() {
        return world().stablePointers().peek();
    }

    @Override
    default List<Entry> finalised() {
        return world().mortals().finalised().peek();
    }

    @Override
    default List<Entry> finalisers() {
        return world().mortals().finalisers().peek();
    }
}
