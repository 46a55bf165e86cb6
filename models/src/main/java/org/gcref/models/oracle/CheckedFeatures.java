package org.gcref.models.oracle;

import org.gcref.models.oracle.state.AllocationRequest;
import org.gcref.reference.Node;
import org.gcref.reference.Strength;
import org.gcref.spec.Feature;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.MisuseException;
import org.gcref.spec.Mutator;

/** The {@link Feature features} of a {@link CheckedMutator} that keep tables outside the heap, and its increments. */
public final class CheckedFeatures {
    private static final String NOT_IN_USE = "is no stable pointer, or has been freed";

    private static final int SPARE_INCREMENTS = 64;

    private final CheckedMutator mutator;
    private final Mutator real;
    private final OracleState oracle;

    public CheckedFeatures(CheckedMutator mutator) {
        this.mutator = mutator;
        real = mutator.real;
        oracle = mutator.heap().oracle();
    }

    public void spark(int object) {
        Node spark;
        synchronized (oracle) {
            spark = mutator.begin(object, node -> {});
            oracle.sparks().begin(spark);
        }
        real.spark(object);
        synchronized (oracle) {
            oracle.sparks().finish(spark);
            mutator.leave();
        }
    }

    public void takeSpark(int to) {
        boolean alone = enter();
        real.takeSpark(to);
        synchronized (oracle) {
            mutator.leave();
            mutator.state.set(to, oracle.sparks().taken(real.peek(to), alone));
        }
    }

    /** Starts an operation that the reference cannot forbid, and says whether no other thread can be making one. */
    private boolean enter() {
        synchronized (oracle) {
            mutator.enter();
            return !oracle.racing();
        }
    }

    public boolean allocatePinned(int to, long pointers, long dataWords) {
        return mutator.allocate(
                to,
                new AllocationRequest(AllocationRequest.wordsOf(pointers, dataWords), true),
                () -> real.allocatePinned(to, pointers, dataWords),
                () -> Node.pinned((int) pointers, (int) dataWords));
    }

    public boolean allocateWeak(int to, int key, int value) {
        boolean thunks = oracle.guarantees().features().contains(Feature.THUNK_KEYS);
        Node keyNode = mutator.begin(key, thunks ? Node::checkKey : Node::checkHasLifetime);
        boolean[] succeeded = new boolean[1];
        mutator.perform(
                keyNode,
                null,
                () -> succeeded[0] = mutator.allocate(
                        to,
                        new AllocationRequest(Header.WEAK_WORDS, false),
                        () -> real.allocateWeak(to, key, value),
                        () -> Node.weak(keyNode, mutator.state.get(value))));
        return succeeded[0];
    }

    public boolean allocateReference(int to, int referent, Strength strength) {
        Node node = mutator.begin(referent, any -> {});
        return mutator.allocate(
                to,
                new AllocationRequest(Header.WEAK_WORDS, false),
                () -> strength == Strength.SOFT ? real.allocateSoft(to, referent) : real.allocatePhantom(to, referent),
                () -> Node.reference(strength, node));
    }

    public boolean isCleared(int reference) {
        Node node = mutator.begin(reference, Node::deref);
        boolean[] cleared = new boolean[1];
        mutator.perform(node, null, () -> cleared[0] = real.isCleared(reference));
        synchronized (oracle) {
            mutator.leave();
            if (cleared[0] != (node.weakKey() == null)) {
                throw Invariant.READS_SEE_WRITES.violated("the reference "
                        + oracle.roots().pathTo(node) + " was said " + (cleared[0] ? "" : "not ") + "to be cleared");
            }
        }
        return cleared[0];
    }

    public long identityHash(int object) {
        Node node = mutator.begin(object, Node::checkHasLifetime);
        long[] hash = new long[1];
        mutator.perform(node, null, () -> hash[0] = real.identityHash(object));
        synchronized (oracle) {
            mutator.leave();
            mutator.checkHeld(object);
            oracle.hashes().check(node, hash[0], oracle::roots);
        }
        return hash[0];
    }

    public void step() {
        long done = mutator.increments;
        long collections = mutator.heap().collections();
        boolean alone = enter();
        real.step();
        synchronized (oracle) {
            mutator.leave();
            mutator.increments = alone && mutator.heap().collections() == collections ? done + 1 : 0;
            long beyondTheWords =
                    mutator.increments - SPARE_INCREMENTS - 2L * oracle.heap().words();
            if (beyondTheWords > 0
                    && beyondTheWords > 2L * oracle.roots().nodes().size()) {
                throw Invariant.INCREMENTS_FINISH.violated(
                        mutator.increments + " increments in a row have not ended a collection");
            }
        }
    }

    public void deref(int to, int weak) {
        Node node = mutator.begin(weak, Node::deref);
        mutator.perform(node, null, () -> real.deref(to, weak));
        synchronized (oracle) {
            mutator.leave();
            // A collection at the operation's safepoint may have cleared it.
            Node value = node.deref();
            if (!oracle.updates().matches(value, real.peek(to))) {
                throw Invariant.READS_SEE_WRITES.violated(
                        "reading the weak pointer " + oracle.roots().pathTo(node) + " gave " + real.peek(to));
            }
            mutator.checkHeld(to);
            mutator.state.set(to, value);
        }
    }

    public void addFinaliser(int object) {
        Node node = mutator.begin(object, Node::checkHasLifetime);
        long tag;
        synchronized (oracle) {
            tag = oracle.references().newTag();
        }
        mutator.perform(node, null, () -> real.addFinaliser(object, tag));
        synchronized (oracle) {
            mutator.leave();
            oracle.references().register(tag, node);
        }
    }

    public void takeFinalised(int to) {
        boolean alone = enter();
        long tag = real.takeFinalised(to);
        synchronized (oracle) {
            mutator.leave();
            mutator.checkHeld(to);
            mutator.state.set(to, oracle.references().taken(tag, real.peek(to), alone));
        }
    }

    public long makeStable(int object) {
        Node node = mutator.begin(object, any -> {});
        long handle = real.makeStable(object);
        synchronized (oracle) {
            mutator.leave();
            oracle.stable().made(handle, node);
        }
        return handle;
    }

    /** A handle that is not in use goes to the collector too, which must refuse it. */
    public void lookUpStable(int to, long handle) {
        boolean wasInUse;
        synchronized (oracle) {
            wasInUse = oracle.stable().isInUse(handle);
            mutator.enter();
        }
        boolean succeeded = succeeds(() -> real.lookUpStable(to, handle));
        synchronized (oracle) {
            mutator.leave();
            if (!succeeded) {
                oracle.stable().refused(handle, wasInUse);
                throw new IllegalUse(NOT_IN_USE);
            }
            Node object = oracle.stable().found(handle, oracle.racing());
            if (!oracle.updates().matches(object, real.peek(to))) {
                throw Invariant.STABLE_POINTERS_HOLD.violated(
                        "the handle " + handle + " gave " + real.peek(to) + ", which is not its object");
            }
            mutator.checkHeld(to);
            mutator.state.set(to, object);
        }
    }

    public void freeStable(long handle) {
        synchronized (oracle) {
            oracle.stable().beginFreeing(handle);
            mutator.enter();
        }
        boolean succeeded = succeeds(() -> real.freeStable(handle));
        synchronized (oracle) {
            mutator.leave();
            oracle.stable().endFreeing(handle, succeeded);
        }
        if (!succeeded) {
            throw new IllegalUse(NOT_IN_USE);
        }
    }

    private static boolean succeeds(Runnable operation) {
        try {
            operation.run();
            return true;
        } catch (MisuseException refused) {
            return false;
        }
    }
}
