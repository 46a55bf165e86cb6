package org.gcref.models.oracle;

import org.gcref.models.oracle.state.AllocationRequest;
import org.gcref.reference.AmbiguousRoots;
import org.gcref.reference.FixedRoot;
import org.gcref.reference.Node;
import org.gcref.reference.Pins;
import org.gcref.spec.Invariant;
import org.gcref.spec.MisuseException;
import org.gcref.spec.Mutator;

/** The pins and the raw roots of a {@link CheckedMutator}: what holds an object at its address. */
public final class CheckedPins {
    private final CheckedMutator mutator;
    private final Mutator real;
    private final OracleState oracle;

    public CheckedPins(CheckedMutator mutator) {
        this.mutator = mutator;
        real = mutator.real;
        oracle = mutator.heap().oracle();
    }

    /** The copy that a slot leads to is the one that is pinned, if the object has several. */
    private FixedRoot placeOf(Node node, int slot) {
        return new FixedRoot(node, oracle.heap().resolve(real.peek(slot)));
    }

    public boolean pin(int object) {
        Node node;
        AllocationRequest room;
        synchronized (oracle) {
            node = mutator.begin(object, Pins::check);
            room = oracle.pinRequest();
        }
        boolean[] pinned = new boolean[1];
        mutator.perform(
                node,
                null,
                () -> pinned[0] =
                        mutator.request(room, () -> real.pin(object), () -> oracle.pinned(placeOf(node, object))));
        return pinned[0];
    }

    public void unpin(int object) {
        FixedRoot root;
        synchronized (oracle) {
            root = placeOf(mutator.allowed(object, any -> {}), object);
            if (!oracle.pins().claim(root)) {
                throw new IllegalUse("is not pinned");
            }
            mutator.enter();
        }
        boolean unpinned = false;
        try {
            mutator.perform(root.object(), null, () -> real.unpin(object));
            unpinned = true;
        } catch (MisuseException refused) {
            throw Invariant.PINS_HOLD.violated(
                    "the object at " + root.address() + " has a pin, and its unpin was refused");
        } finally {
            synchronized (oracle) {
                oracle.pins().release(root, unpinned);
            }
        }
        synchronized (oracle) {
            mutator.leave();
        }
    }

    public void setRawRoot(int root, long word) {
        synchronized (oracle) {
            oracle.garbage().noteRawRoot();
            mutator.enter();
        }
        real.setRawRoot(root, word);
        synchronized (oracle) {
            mutator.leave();
            mutator.state.raw.setNoise(root, word);
        }
    }

    public void setAmbiguous(int root, int object, int offset) {
        Node node;
        synchronized (oracle) {
            oracle.garbage().noteRawRoot();
            node = mutator.begin(object, target -> AmbiguousRoots.checkOffset(target, offset));
        }
        mutator.perform(node, null, () -> real.setAmbiguous(root, object, offset));
        synchronized (oracle) {
            mutator.leave();
            // A thunk may have been updated since the collector pointed into it, and then it is the thunk that is held.
            mutator.state.raw.set(
                    root, oracle.racing() ? new FixedRoot(node, real.peek(object)) : placeOf(node, object));
        }
    }

    public void loadAmbiguous(int to, int root) {
        synchronized (oracle) {
            mutator.enter();
        }
        real.loadAmbiguous(to, root);
        synchronized (oracle) {
            mutator.leave();
            FixedRoot made = mutator.state.raw.objects().get(root);
            if (made == null || !oracle.updates().matches(made.object(), real.peek(to))) {
                throw Invariant.AMBIGUOUS_ROOTS_HOLD.violated("the raw root of " + mutator.state.nameOf(to) + " gave "
                        + real.peek(to) + ", which is not its object");
            }
            mutator.state.set(to, made.object());
        }
    }
}
