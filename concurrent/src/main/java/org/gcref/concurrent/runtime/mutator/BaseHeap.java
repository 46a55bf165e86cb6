package org.gcref.concurrent.runtime.mutator;

import java.util.List;
import java.util.Optional;
import org.gcref.spec.Entry;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapView;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;
import org.gcref.spec.qual.Address;

/** A heap whose {@link MutatorWorld} supplies its view, but for the regions and their owners. */
public interface BaseHeap extends Heap {
    MutatorWorld<?> world();

    /** As {@link HeapView#regions}. */
    List<Region> regions();

    /** As {@link HeapView#ownerOf(int)}. */
    default long ownerOf(@Address int object) {
        return HeapView.GLOBAL;
    }

    /** As {@link HeapView#ownerOf(Mutator)}. */
    default long ownerOf(Mutator mutator) {
        return HeapView.GLOBAL;
    }

    /** As {@link HeapView#hashes}. */
    default Optional<List<Entry>> hashes() {
        return Optional.of(world().sharedRoots().references().hashes().peek());
    }

    @Override
    default HeapView view() {
        return new BaseHeapView(this, world(), world().memory());
    }
}
