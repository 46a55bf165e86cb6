package org.gcref.concurrent.runtime.mutator;

import org.gcref.concurrent.runtime.roots.RawRoots;
import org.gcref.spec.Addresses;
import org.gcref.spec.Feature;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** Adds the operations that hold an object at its address: pins and raw roots. A collector has them if it has their hooks. */
public abstract class PinningMutator extends FieldMutator {
    private final MutatorWorld<?> world;

    PinningMutator(MutatorWorld<?> world, Words slots) {
        super(world, slots);
        this.world = world;
    }

    /** Makes sure that a slot's object could stay where it then is, collecting if need be. Returns it, or null. */
    protected @Address int prepareToPin(int slot) {
        throw Feature.PIN_AND_UNPIN.unsupported();
    }

    /** The raw roots that the collector scans for this mutator. */
    protected RawRoots scannedRawRoots() {
        throw Feature.AMBIGUOUS_ROOTS.unsupported();
    }

    @Override
    public final boolean pin(int object) {
        require(!Header.is(open(object), Kind.THUNK), "a thunk cannot be pinned");
        @Address int address = prepareToPin(object);
        address = address != Addresses.NULL ? address : world.withoutSoftReferences(() -> prepareToPin(object));
        if (address != Addresses.NULL) {
            world.sharedRoots().noteUsed();
            world.sharedRoots().pins().pin(address);
        }
        return address != Addresses.NULL;
    }

    @Override
    public final void unpin(int object) {
        open(object);
        require(world.sharedRoots().pins().unpin(root(object)), "the object is not pinned");
    }

    private RawRoots rawRootsWith(int root) {
        requireRunning();
        require(root >= 0 && root < MAX_RAW_ROOTS, "there is no such raw root");
        world.sharedRoots().noteUsed();
        return scannedRawRoots();
    }

    @Override
    public final void setRawRoot(int root, long word) {
        RawRoots raw = rawRootsWith(root);
        poll();
        raw.setWord(root, word);
    }

    @Override
    public final void setAmbiguous(int root, int object, int offset) {
        RawRoots raw = rawRootsWith(root);
        long header = open(object);
        require(offset >= 0 && offset < Header.size(header), "the offset is outside the object");
        raw.setInto(root, root(object), offset);
    }

    @Override
    public final void loadAmbiguous(int to, int root) {
        requireTarget(to);
        RawRoots raw = rawRootsWith(root);
        poll();
        @Address int object = raw.object(root);
        require(object != Addresses.NULL, "the raw root was not made from an object");
        setRoot(to, object);
    }
}
