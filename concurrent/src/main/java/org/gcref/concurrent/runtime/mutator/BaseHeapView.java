package org.gcref.concurrent.runtime.mutator;

import java.util.List;
import java.util.Optional;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.Entry;
import org.gcref.spec.HeapView;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;
import org.gcref.spec.qual.Address;

/** The view of a {@link BaseHeap}. One class serves them all, so that the JIT can inline a judge's read of a word. */
record BaseHeapView(BaseHeap heap, MutatorWorld<?> world, HeapMemory memory) implements HeapView {
    @Override
    public long word(@Address int address) {
        return memory.peek(address);
    }

    @Override
    public List<Region> regions() {
        return heap.regions();
    }

    @Override
    public List<? extends Mutator> mutators() {
        return world.peekMutators();
    }

    @Override
    public long[] sparks() {
        return world.sharedRoots().sparks().peek();
    }

    @Override
    public List<Entry> stablePointers() {
        return world.sharedRoots().stablePointers().peek();
    }

    @Override
    public List<Entry> finalised() {
        return world.sharedRoots().references().finalised().peek();
    }

    @Override
    public List<Entry> finalisers() {
        return world.sharedRoots().references().finalisers().peek();
    }

    @Override
    public List<Entry> pins() {
        return world.sharedRoots().pins().peek();
    }

    @Override
    public Optional<List<Entry>> hashes() {
        return heap.hashes();
    }

    @Override
    public long ownerOf(@Address int object) {
        return heap.ownerOf(object);
    }

    @Override
    public long ownerOf(Mutator mutator) {
        return heap.ownerOf(mutator);
    }
}
