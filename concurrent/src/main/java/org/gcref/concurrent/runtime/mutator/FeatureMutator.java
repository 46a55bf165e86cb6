package org.gcref.concurrent.runtime.mutator;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.runtime.weak.ReferencePolicy;
import org.gcref.spec.Addresses;
import org.gcref.spec.Entry;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.MisuseException;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * Adds the operations on what a heap keeps outside its objects: sparks, references, finalisers, hashes and stable pointers.
 * Any mutator can reach those, so each pointer passes the write barrier on its way there.
 */
public abstract class FeatureMutator extends PinningMutator {
    private final MutatorWorld<?> world;
    private final HeapMemory memory;

    /** Whether this mutator has a spark pool. */
    private final Words sparked;

    protected FeatureMutator(MutatorWorld<?> world, int slots) {
        this(world, world.machine().words("roots", slots));
    }

    protected FeatureMutator(MutatorWorld<?> world, Words slots) {
        super(world, slots);
        this.world = world;
        memory = world.memory();
        sparked = world.machine().words("sparked", 1);
    }

    /** Passes the safepoint and the barriers, and returns a slot's object as all mutators may hold it. */
    private @Address int share(int slot, boolean mutable) {
        @Address int[] shared = new @Address int[1];
        retrying(() -> {
            require(root(slot) != Addresses.NULL, "null is no object");
            require(
                    !mutable || Header.is(dereference(slot), Kind.MUTABLE),
                    "only a mutable object can have a finaliser or a hash");
            shared[0] = preWriteBarrier(Addresses.NULL, root(slot), Write.HAND_OUT);
            return true;
        });
        world.sharedRoots().noteUsed();
        return shared[0];
    }

    @Override
    public final void spark(int object) {
        @Address int spark = share(object, false);
        world.sharedRoots().sparks().poolOf(roots()).push(spark);
        sparked.set(0, 1);
    }

    @Override
    public final void takeSpark(int to) {
        requireTarget(to);
        poll();
        setRoot(to, world.sharedRoots().sparks().take(roots()));
    }

    @Override
    final void abandonSparks() {
        if (sparked.get(0) != 0) {
            world.sharedRoots().sparks().abandon(roots());
        }
    }

    @Override
    public final boolean allocateWeak(int to, int key, int value) {
        requireTarget(to);
        long header = open(key);
        require(
                Header.is(header, Kind.MUTABLE) || Header.is(header, Kind.THUNK),
                "only a mutable object or a thunk can be a key");
        return allocateReference(to, key, value, ReferencePolicy.WEAK);
    }

    @Override
    public final boolean allocateSoft(int to, int referent) {
        requireTarget(to);
        world.sharedRoots().references().policy().noteSoft();
        return allocateReference(to, referent, referent, ReferencePolicy.SOFT);
    }

    @Override
    public final boolean allocatePhantom(int to, int referent) {
        requireTarget(to);
        return allocateReference(to, referent, NULL, ReferencePolicy.PHANTOM);
    }

    private boolean allocateReference(int to, int key, int value, long strength) {
        // The allocation may collect, so the two wait in their slots.
        if (root(value) != Addresses.NULL) {
            setRoot(value, share(value, false));
        }
        setRoot(key, share(key, false));
        @Address int weak = begin(Kind.WEAK, 0, Header.WEAK_WORDS - 1);
        if (weak == Addresses.NULL) {
            return false;
        }
        memory.setPointer(Header.weakKeyAddress(weak), root(key));
        memory.setPointer(Header.weakValueAddress(weak), root(value));
        initialised(weak);
        world.sharedRoots().references().weakPointers().add(new Entry(strength, weak));
        setRoot(to, weak);
        return true;
    }

    /**
     * No barrier is needed, even while a cycle is marking. Weak pointers are cleared only in a stop, after the slots
     * have been traced, so a value that has been read by then is kept like any other.
     */
    @Override
    public final void deref(int to, int weak) {
        requireTarget(to);
        require(Header.is(open(weak), Kind.WEAK), "only a weak pointer has a value to read");
        setRoot(to, memory.get(Header.weakValueAddress(root(weak))));
    }

    @Override
    public final boolean isCleared(int reference) {
        require(Header.is(open(reference), Kind.WEAK), "only a reference can be cleared");
        return memory.get(Header.weakKeyAddress(root(reference))) == Addresses.NULL;
    }

    @Override
    public final long identityHash(int object) {
        return hashOf(share(object, true));
    }

    /** The hash of an object that every mutator may hold. */
    protected long hashOf(@Address int object) {
        return world.sharedRoots().references().hashes().of(object);
    }

    @Override
    public final void addFinaliser(int object, long tag) {
        world.sharedRoots().references().finalisers().add(new Entry(tag, share(object, true)));
    }

    @Override
    public final long takeFinalised(int to) {
        requireTarget(to);
        poll();
        Entry taken = world.sharedRoots().references().finalised().take().orElse(new Entry(0, Addresses.NULL));
        setRoot(to, taken.pointer());
        return taken.number();
    }

    @Override
    public final long makeStable(int object) {
        return world.sharedRoots().stablePointers().make(share(object, false));
    }

    @Override
    public final void lookUpStable(int to, long handle) {
        requireTarget(to);
        poll();
        @Address int object = world.sharedRoots().stablePointers().lookUp(handle);
        requireInUse(object != Addresses.NULL, handle);
        setRoot(to, object);
    }

    @Override
    public final void freeStable(long handle) {
        requireRunning();
        poll();
        requireInUse(world.sharedRoots().stablePointers().free(handle), handle);
    }

    private static void requireInUse(boolean inUse, long handle) {
        if (!inUse) {
            throw new MisuseException(handle + " is no stable pointer, or has been freed");
        }
    }
}
