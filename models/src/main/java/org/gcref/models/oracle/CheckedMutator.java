package org.gcref.models.oracle;

import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.oracle.state.AllocationRequest;
import org.gcref.models.oracle.state.MutatorState;
import org.gcref.models.oracle.state.RacingStores;
import org.gcref.models.oracle.state.RacingUpdates;
import org.gcref.reference.Node;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;

/**
 * A {@link Mutator} in step with the reference. Each operation is first put to the reference, which throws
 * {@link IllegalUse} if the program is at fault; then made on the collector; and then compared (READS-SEE-WRITES).
 */
public final class CheckedMutator extends MutatorLifecycle {
    CheckedMutator(CheckedHeap heap, MutatorState state) {
        super(heap, state);
    }

    public boolean allocateMutable(int to, long pointers, long dataWords) {
        return allocate(
                to,
                new AllocationRequest(AllocationRequest.wordsOf(pointers, dataWords), false),
                () -> real.allocateMutable(to, pointers, dataWords),
                () -> Node.mutable((int) pointers, (int) dataWords));
    }

    public boolean allocate(int to, Kind kind, int[] fields, long[] data) {
        long[] own = data.length == 0 ? data : data.clone();
        return allocate(
                to,
                new AllocationRequest(1L + fields.length + data.length, false),
                () -> real.allocate(to, kind, fields, data),
                () -> {
                    @Nullable Node[] pointers = new Node[fields.length];
                    for (int field = 0; field < fields.length; field++) {
                        pointers[field] = state.get(fields[field]);
                    }
                    return new Node(kind, pointers, own);
                });
    }

    boolean allocate(int to, AllocationRequest wanted, BooleanSupplier allocation, Supplier<Node> model) {
        return request(
                wanted,
                allocation,
                () -> state.set(to, results.newObject(real.peek(to), wanted.words(), model, () -> state.nameOf(to))));
    }

    /** Makes an operation that may be refused for lack of memory, and if it is not, has the reference follow. */
    boolean request(AllocationRequest wanted, BooleanSupplier allocation, Runnable granted) {
        long collections;
        synchronized (oracle) {
            collections = heap.checker().collections(Scope.MINOR);
            state.beginAllocation(wanted);
            enter();
        }
        boolean succeeded = allocation.getAsBoolean();
        synchronized (oracle) {
            boolean wasFull = state.endAllocation();
            leave();
            if (succeeded) {
                granted.run();
            } else {
                oracle.checkRefusal(state, wanted, wasFull);
            }
            oracle.probe().allocated(succeeded, heap.checker().collections(Scope.MINOR) - collections);
        }
        return succeeded;
    }

    public void copy(int to, int from) {
        synchronized (oracle) {
            enter();
        }
        real.copy(to, from);
        synchronized (oracle) {
            leave();
            state.set(to, state.get(from));
            boolean verbatim = from != Mutator.NULL && real.peek(to) == real.peek(from);
            if (!verbatim && !oracle.updates().matches(state.get(to), real.peek(to))) {
                throw Invariant.READS_SEE_WRITES.violated("copying to " + state.nameOf(to) + " gave " + real.peek(to));
            }
        }
    }

    public void load(int to, int object, int field) {
        Node node = begin(object, target -> target.field(field));
        perform(node, null, () -> real.load(to, object, field));
        synchronized (oracle) {
            leave();
            checkHeld(object);
            checkHeld(to);
            state.set(
                    to,
                    results.loaded(Node.dereference(state.get(object)), true, field, real.peek(to))
                            .pointer());
        }
    }

    public long loadData(int object, int index) {
        Node node = begin(object, target -> target.data(index));
        long[] loaded = new long[1];
        perform(node, null, () -> loaded[0] = real.loadData(object, index));
        synchronized (oracle) {
            leave();
            checkHeld(object);
            results.loaded(Node.dereference(state.get(object)), false, index, loaded[0]);
        }
        return loaded[0];
    }

    public void store(int object, int field, int value) {
        Node node = begin(object, target -> target.checkStore(field));
        Node pointer;
        synchronized (oracle) {
            pointer = state.get(value);
        }
        write(
                new RacingStores.Place(node, true, field),
                new RacingStores.Write(state, pointer, 0),
                () -> real.store(object, field, value),
                () -> node.store(field, pointer));
        checkHeld(object);
    }

    public void storeData(int object, int index, long value) {
        Node node = begin(object, target -> target.checkStoreData(index));
        write(
                new RacingStores.Place(node, false, index),
                new RacingStores.Write(state, null, value),
                () -> real.storeData(object, index, value),
                () -> node.storeData(index, value));
        checkHeld(object);
    }

    private void write(RacingStores.Place place, RacingStores.Write write, Runnable store, Runnable model) {
        boolean racing;
        synchronized (oracle) {
            racing = oracle.racing();
            if (racing) {
                oracle.stores().begin(place, write);
            }
        }
        try {
            perform(place.node(), null, store);
        } catch (IllegalUse stillAThunk) {
            synchronized (oracle) {
                oracle.stores().cancel(place, write);
            }
            throw stillAThunk;
        }
        synchronized (oracle) {
            leave();
            if (racing) {
                oracle.stores().finish(write);
            } else {
                model.run();
            }
        }
    }

    public void update(int thunk, int value) {
        Node node;
        Node result;
        RacingUpdates.Update update;
        synchronized (oracle) {
            Node pointer = state.get(value);
            node = begin(thunk, target -> target.checkUpdate(pointer));
            result = Node.dereference(pointer);
            update = oracle.updates().begin(state, node, result);
        }
        try {
            perform(node, result, () -> real.update(thunk, value));
        } catch (IllegalUse lost) {
            synchronized (oracle) {
                update.finish();
            }
            throw lost;
        }
        synchronized (oracle) {
            leave();
            update.finish();
            checkHeld(thunk);
            checkHeld(value);
            if (!oracle.updates().same(node, result)) {
                throw Invariant.READS_SEE_WRITES.violated(
                        "after its update, " + state.nameOf(thunk) + " does not stand for " + state.nameOf(value));
            }
            if (!oracle.racing()) {
                oracle.updates().adoptAll();
            }
        }
    }

    /** Whether two slots hold the same object. Two immutable objects have no identity to compare. */
    public boolean same(int first, int second) {
        boolean onePointer;
        synchronized (oracle) {
            onePointer = first != Mutator.NULL && second != Mutator.NULL && real.peek(first) == real.peek(second);
            if (isImmutable(first) && isImmutable(second)) {
                throw new IllegalUse("are both immutable, so they have no identity to compare");
            }
            enter();
        }
        boolean answer = real.same(first, second);
        synchronized (oracle) {
            leave();
            checkHeld(first);
            checkHeld(second);
            boolean legal = oracle.updates().same(state.get(first), state.get(second))
                    ? answer || (!onePointer && results.mayLag(state.get(first)))
                    : !answer;
            if (!legal && !(isImmutable(first) && isImmutable(second))) {
                throw Invariant.READS_SEE_WRITES.violated(state.nameOf(first) + " and " + state.nameOf(second)
                        + " compare as " + (answer ? "the same" : "different"));
            }
        }
        return answer;
    }

    private boolean isImmutable(int slot) {
        Node node = state.get(slot);
        return node != null && node.kind() == Kind.IMMUTABLE;
    }

    public boolean isNull(int slot) {
        return state.isNull(slot);
    }

    /** Collects, and returns what is then reachable. */
    public Census collect(Scope scope) {
        long before;
        long exact;
        boolean alone;
        synchronized (oracle) {
            before = heap.checker().collections(scope);
            exact = heap.checker().exactCollections();
            alone = !oracle.racing();
            state.collecting = true;
            enter();
        }
        real.collect(scope);
        synchronized (oracle) {
            state.collecting = false;
            leave();
            Census census = heap.checker().census();
            if (census == null || heap.checker().collections(scope) == before) {
                throw Invariant.COLLECTS_ON_REQUEST.violated(
                        "no " + (scope == Scope.FULL ? "full " : "") + "collection took place");
            }
            if (scope == Scope.FULL && alone) {
                heap.checker().checkExactSince(exact);
            }
            heap.collectedOnRequest(census);
            return census;
        }
    }

    @Override
    public void inspect() {
        boolean[] ran = new boolean[1];
        synchronized (oracle) {
            enter();
        }
        real.inspect(() -> {
            ran[0] = true;
            heap.checker().inspect();
        });
        synchronized (oracle) {
            leave();
        }
        if (!ran[0]) {
            throw Invariant.COLLECTS_ON_REQUEST.violated("a request to inspect the heap was ignored");
        }
    }

    CheckedMutator fork(String name) {
        synchronized (oracle) {
            enter();
        }
        Mutator forked = real.fork();
        synchronized (oracle) {
            leave();
            CheckedMutator child = new CheckedMutator(heap, state.fork(forked, name));
            child.at(line());
            oracle.mutators().add(child.state);
            return child;
        }
    }
}
