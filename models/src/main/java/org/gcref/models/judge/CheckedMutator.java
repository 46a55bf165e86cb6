package org.gcref.models.judge;

import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;

/**
 * A {@link Mutator} in step with the reference. Each operation is first put to the reference, which throws
 * {@link IllegalUse} if the program is at fault; then made on the collector; and then compared (READS-SEE-WRITES).
 */
public final class CheckedMutator extends MutatorState {
    private boolean wasFull;
    private boolean collecting;
    private Request request = new Request(0, false);
    private @Nullable Thread requester;

    CheckedMutator(CheckedHeap heap, Mutator real, @Nullable Node[] slots, String thread, IntFunction<String> names) {
        super(heap, real, slots, thread, names);
    }

    public boolean allocateMutable(int to, long pointers, long dataWords) {
        return allocate(
                to,
                new Request(Request.wordsOf(pointers, dataWords), false),
                () -> real.allocateMutable(to, pointers, dataWords),
                () -> Node.mutable((int) pointers, (int) dataWords));
    }

    public boolean allocate(int to, Kind kind, int[] fields, long[] data) {
        long[] own = data.length == 0 ? data : data.clone();
        return allocate(
                to,
                new Request(1L + fields.length + data.length, false),
                () -> real.allocate(to, kind, fields, data),
                () -> {
                    @Nullable Node[] pointers = new Node[fields.length];
                    for (int field = 0; field < fields.length; field++) {
                        pointers[field] = get(fields[field]);
                    }
                    return new Node(kind, pointers, own);
                });
    }

    boolean allocate(int to, Request wanted, BooleanSupplier allocation, Supplier<Node> model) {
        long collections;
        synchronized (referee) {
            collections = heap.witness().collections(Scope.MINOR);
            wasFull = false;
            request = wanted;
            requester = Thread.currentThread();
            enter();
        }
        boolean succeeded = allocation.getAsBoolean();
        synchronized (referee) {
            requester = null;
            leave();
            if (succeeded) {
                slots[to] = results.newObject(real.peek(to), wanted.words(), model, () -> nameOf(to));
            } else {
                referee.checkRefusal(wanted, wasFull);
            }
            referee.probe().allocated(succeeded, heap.witness().collections(Scope.MINOR) - collections);
        }
        return succeeded;
    }

    public void copy(int to, int from) {
        synchronized (referee) {
            enter();
        }
        real.copy(to, from);
        synchronized (referee) {
            leave();
            slots[to] = get(from);
            boolean verbatim = from != Mutator.NULL && real.peek(to) == real.peek(from);
            if (!verbatim && !referee.updates().matches(slots[to], real.peek(to))) {
                throw Invariant.READS_SEE_WRITES.violated("copying to " + nameOf(to) + " gave " + real.peek(to));
            }
        }
    }

    public void load(int to, int object, int field) {
        Node node = begin(object, target -> target.field(field));
        perform(node, null, () -> real.load(to, object, field));
        synchronized (referee) {
            leave();
            checkHeld(object);
            checkHeld(to);
            slots[to] = results.loaded(Node.dereference(get(object)), true, field, real.peek(to))
                    .pointer();
        }
    }

    public long loadData(int object, int index) {
        Node node = begin(object, target -> target.data(index));
        long[] loaded = new long[1];
        perform(node, null, () -> loaded[0] = real.loadData(object, index));
        synchronized (referee) {
            leave();
            checkHeld(object);
            results.loaded(Node.dereference(get(object)), false, index, loaded[0]);
        }
        return loaded[0];
    }

    public void store(int object, int field, int value) {
        Node node = begin(object, target -> target.checkStore(field));
        Node pointer;
        synchronized (referee) {
            pointer = get(value);
        }
        write(
                new RacingStores.Place(node, true, field),
                new RacingStores.Write(results.thread(), pointer, 0),
                () -> real.store(object, field, value),
                () -> node.store(field, pointer));
        checkHeld(object);
    }

    public void storeData(int object, int index, long value) {
        Node node = begin(object, target -> target.checkStoreData(index));
        write(
                new RacingStores.Place(node, false, index),
                new RacingStores.Write(results.thread(), null, value),
                () -> real.storeData(object, index, value),
                () -> node.storeData(index, value));
        checkHeld(object);
    }

    private void write(RacingStores.Place place, RacingStores.Write write, Runnable store, Runnable model) {
        boolean racing;
        synchronized (referee) {
            racing = referee.racing();
            if (racing) {
                referee.stores().begin(place, write);
            }
        }
        store.run();
        synchronized (referee) {
            leave();
            if (racing) {
                referee.stores().finish(write);
            } else {
                model.run();
            }
        }
    }

    public void update(int thunk, int value) {
        Node node;
        Node result;
        RacingUpdates.Update update;
        synchronized (referee) {
            Node pointer = get(value);
            node = begin(thunk, target -> target.checkUpdate(pointer));
            result = Node.dereference(pointer);
            update = referee.updates().begin(results.thread(), node, result);
        }
        try {
            perform(node, result, () -> real.update(thunk, value));
        } catch (IllegalUse lost) {
            synchronized (referee) {
                leave();
                update.finish();
            }
            throw lost;
        }
        synchronized (referee) {
            leave();
            update.finish();
            checkHeld(thunk);
            checkHeld(value);
            if (!referee.updates().same(node, result)) {
                throw Invariant.READS_SEE_WRITES.violated(
                        "after its update, " + nameOf(thunk) + " does not stand for " + nameOf(value));
            }
            if (!referee.racing()) {
                referee.updates().adoptAll();
            }
        }
    }

    /** Whether two slots hold the same object. Two immutable objects have no identity to compare. */
    public boolean same(int first, int second) {
        boolean onePointer;
        synchronized (referee) {
            onePointer = first != Mutator.NULL && second != Mutator.NULL && real.peek(first) == real.peek(second);
            if (isImmutable(first) && isImmutable(second)) {
                throw new IllegalUse("are both immutable, so they have no identity to compare");
            }
            enter();
        }
        boolean answer = real.same(first, second);
        synchronized (referee) {
            leave();
            checkHeld(first);
            checkHeld(second);
            boolean legal = referee.updates().same(get(first), get(second))
                    ? answer || (!onePointer && results.mayLag(get(first)))
                    : !answer;
            if (!legal && !(isImmutable(first) && isImmutable(second))) {
                throw Invariant.READS_SEE_WRITES.violated(nameOf(first) + " and " + nameOf(second) + " compare as "
                        + (answer ? "the same" : "different"));
            }
        }
        return answer;
    }

    private boolean isImmutable(int slot) {
        Node node = get(slot);
        return node != null && node.kind() == Kind.IMMUTABLE;
    }

    public boolean isNull(int slot) {
        return slot == Mutator.NULL || slots[slot] == null;
    }

    /** Collects, and returns what is then reachable. */
    public Census collect(Scope scope) {
        long before;
        long exact;
        boolean alone;
        synchronized (referee) {
            before = heap.witness().collections(scope);
            exact = heap.witness().exactCollections();
            alone = !referee.racing();
            collecting = true;
            enter();
        }
        real.collect(scope);
        synchronized (referee) {
            collecting = false;
            leave();
            Census census = heap.witness().census();
            if (census == null || heap.witness().collections(scope) == before) {
                throw Invariant.COLLECTS_ON_REQUEST.violated(
                        "no " + (scope == Scope.FULL ? "full " : "") + "collection took place");
            }
            if (scope == Scope.FULL && alone) {
                heap.witness().checkExactSince(exact);
            }
            heap.collectedOnRequest(census);
            return census;
        }
    }

    /** Checks the whole heap without collecting. */
    public void inspect() {
        boolean[] ran = new boolean[1];
        synchronized (referee) {
            enter();
        }
        real.inspect(() -> {
            ran[0] = true;
            heap.witness().inspect();
        });
        synchronized (referee) {
            leave();
        }
        if (!ran[0]) {
            throw Invariant.COLLECTS_ON_REQUEST.violated("a request to inspect the heap was ignored");
        }
    }

    CheckedMutator fork(String name) {
        synchronized (referee) {
            enter();
        }
        Mutator forked = real.fork();
        synchronized (referee) {
            leave();
            CheckedMutator child = new CheckedMutator(heap, forked, slots.clone(), name, slotNames);
            child.beginIdle(line());
            referee.mutators().add(child);
            return child;
        }
    }

    /** Whether this mutator is in a request to collect. */
    boolean isCollecting() {
        return collecting;
    }

    void sawUsed(ShareCheck share) {
        wasFull |= requester != null && !share.hasRoomFor(request);
    }

    /** The words that this mutator is waiting for, if it is allocating on the calling thread; otherwise 0. */
    long requestOnThisThread() {
        return Thread.currentThread().equals(requester) ? request.words() : 0;
    }
}
