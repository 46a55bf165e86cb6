package org.gcref.concurrent.plan.concurrent;

import org.gcref.concurrent.barrier.DirtyBitBarrier;
import org.gcref.concurrent.barrier.RootDirtyBits;
import org.gcref.concurrent.runtime.mutator.BaseMutator;
import org.gcref.concurrent.runtime.mutator.FeatureMutator;
import org.gcref.concurrent.runtime.roots.RawRoots;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** A mutator whose every write, to a slot or to the heap, a concurrent trace can learn of. */
public abstract class DirtyingMutator extends FeatureMutator {
    private final RootDirtyBits rootPages;
    private final RawRoots rawRoots;
    private final DirtyBitBarrier barrier;
    private final boolean dirtiesData;

    DirtyingMutator(ConcurrentContext context, ConcurrentPlan.Needs needs, int slots) {
        this(context, needs, context.machine().words("roots", slots));
    }

    private DirtyingMutator(ConcurrentContext context, ConcurrentPlan.Needs needs, Words slots) {
        super(context.world(), slots);
        Machine machine = context.machine();
        rootPages = new RootDirtyBits(
                machine,
                slots,
                needs.registers(),
                context.pages(),
                context.settings().dirtying());
        barrier = new DirtyBitBarrier(machine, context.memory(), context.pages(), context.dirty());
        dirtiesData = needs.dataStores();
        rawRoots = new RawRoots(machine);
    }

    public final RootDirtyBits rootPages() {
        return rootPages;
    }

    public final RawRoots rawRoots() {
        return rawRoots;
    }

    public final DirtyBitBarrier barrier() {
        return barrier;
    }

    @Override
    protected final void setRoot(int slot, long pointer) {
        rootPages.set(slot, pointer);
    }

    @Override
    protected final void writePointer(@Address int field, @Address int value) {
        barrier.storePointer(field, value);
    }

    @Override
    protected final void writeData(@Address int word, long value) {
        if (dirtiesData) {
            barrier.storeData(word, value);
        } else {
            super.writeData(word, value);
        }
    }

    @Override
    protected final boolean writeIndirection(@Address int thunk, long header, long indirection) {
        return barrier.update(thunk, header, indirection);
    }

    @Override
    protected final boolean swapPointer(@Address int field, @Address int held, @Address int value) {
        return barrier.swapPointer(field, held, value);
    }

    @Override
    protected final void rangeBarrier(@Address int object, @Address int first, int count, Runnable copy) {
        barrier.storeRange(object, first, count, copy);
    }

    @Override
    protected final void forked(BaseMutator child) {
        ((DirtyingMutator) child).rawRoots.inherit(rawRoots);
    }
}
