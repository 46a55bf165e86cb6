package org.gcref.reference;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.MisuseException;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.qual.Address;

/** Root slots over a {@link ReferenceHeap}. There is one thread, so the world is always stopped. */
final class ReferenceMutator implements Mutator {
    private final ReferenceHeap heap;
    private final @Nullable Node[] slots;
    private Status status = Status.RUNNING;

    private enum Status {
        RUNNING,
        IDLE,
        CLOSED
    }

    ReferenceMutator(ReferenceHeap heap, @Nullable Node[] slots) {
        this.heap = heap;
        this.slots = slots;
    }

    List<@Nullable Node> roots() {
        return Arrays.asList(slots);
    }

    private void become(Status expected, Status next) {
        if (status != expected) {
            throw new MisuseException("the mutator is " + status.name().toLowerCase(Locale.ROOT));
        }
        status = next;
    }

    private void require(int slot) {
        become(Status.RUNNING, Status.RUNNING);
        if (slot < 0 || slot >= slots.length) {
            throw new MisuseException("there is no slot " + slot + " in a mutator of " + slots.length);
        }
    }

    private @Nullable Node get(int slot) {
        become(Status.RUNNING, Status.RUNNING);
        if (slot != NULL) {
            require(slot);
        }
        return slot == NULL ? null : Node.resolve(slots[slot]);
    }

    @Override
    public boolean allocateMutable(int to, long pointers, long dataWords) {
        require(to);
        if (!heap.makeRoom(pointers, dataWords)) {
            return false;
        }
        slots[to] = heap.add(Node.mutable((int) pointers, (int) dataWords));
        return true;
    }

    @Override
    public boolean allocate(int to, Kind kind, int[] fields, long[] data) {
        require(to);
        if (kind == Kind.WEAK) {
            throw new MisuseException("a weak pointer is made by allocateWeak");
        }
        if (!heap.makeRoom(fields.length, data.length)) {
            return false;
        }
        @Nullable Node[] pointers = new Node[fields.length];
        for (int field = 0; field < fields.length; field++) {
            pointers[field] = get(fields[field]);
        }
        slots[to] = heap.add(new Node(kind, pointers, data.clone()));
        return true;
    }

    @Override
    public void copy(int to, int from) {
        require(to);
        slots[to] = get(from);
    }

    @Override
    public void load(int to, int object, int field) {
        require(to);
        slots[to] = Node.dereference(get(object)).field(field);
    }

    @Override
    public void store(int object, int field, int value) {
        Node.dereference(get(object)).store(field, get(value));
    }

    @Override
    public long loadData(int object, int index) {
        return Node.dereference(get(object)).data(index);
    }

    @Override
    public void storeData(int object, int index, long value) {
        Node.dereference(get(object)).storeData(index, value);
    }

    @Override
    public void update(int thunk, int value) {
        Node.dereference(get(thunk)).update(get(value));
    }

    @Override
    public boolean same(int first, int second) {
        return get(first) == get(second);
    }

    @Override
    public void spark(int object) {
        heap.tables().spark(this, Node.dereference(get(object)));
    }

    @Override
    public void takeSpark(int to) {
        require(to);
        slots[to] = heap.tables().takeSpark(this);
    }

    @Override
    public boolean allocateWeak(int to, int key, int value) {
        require(to);
        Node.dereference(get(key)).checkKey();
        return add(to, Node.weak(Node.dereference(get(key)), get(value)));
    }

    @Override
    public boolean allocateSoft(int to, int referent) {
        require(to);
        return add(to, Node.reference(Strength.SOFT, Node.dereference(get(referent))));
    }

    @Override
    public boolean allocatePhantom(int to, int referent) {
        require(to);
        return add(to, Node.reference(Strength.PHANTOM, Node.dereference(get(referent))));
    }

    private boolean add(int to, Node weak) {
        if (!heap.makeRoom(0, Header.WEAK_WORDS - 1)) {
            return false;
        }
        slots[to] = heap.add(weak);
        return true;
    }

    @Override
    public void deref(int to, int weak) {
        require(to);
        slots[to] = Node.dereference(get(weak)).deref();
    }

    @Override
    public boolean isCleared(int reference) {
        Node node = Node.dereference(get(reference));
        return node.deref() == null && node.weakKey() == null;
    }

    @Override
    public void addFinaliser(int object, long tag) {
        Node node = Node.dereference(get(object));
        node.checkHasLifetime();
        heap.tables().addFinaliser(node, tag);
    }

    @Override
    public long takeFinalised(int to) {
        require(to);
        ReferenceTables.Numbered taken = heap.tables().takeFinalised();
        slots[to] = taken == null ? null : taken.object();
        return taken == null ? 0 : taken.number();
    }

    @Override
    public long makeStable(int object) {
        return heap.tables().makeStable(Node.dereference(get(object)));
    }

    @Override
    public void lookUpStable(int to, long handle) {
        require(to);
        slots[to] = heap.tables().lookUpStable(handle);
    }

    @Override
    public void freeStable(long handle) {
        become(Status.RUNNING, Status.RUNNING);
        heap.tables().freeStable(handle);
    }

    @Override
    public void copyFields(int source, int sourceField, int target, int targetField, int count) {
        new BulkCopy(Node.dereference(get(source)), sourceField, Node.dereference(get(target)), targetField, count)
                .apply();
    }

    @Override
    public boolean compareAndSwap(int to, int object, int field, int expected, int value) {
        require(to);
        Node wanted = get(expected);
        slots[to] = CompareAndSwap.apply(Node.dereference(get(object)), field, wanted, get(value));
        return slots[to] == wanted;
    }

    @Override
    public long identityHash(int object) {
        return heap.tables().hash(Node.dereference(get(object)));
    }

    /** A program cannot see an increment, and one of them ends the collection. Here the first does. */
    @Override
    public void step() {
        collect(Scope.FULL);
    }

    @Override
    public void collect(Scope scope) {
        become(Status.RUNNING, Status.RUNNING);
        heap.collect();
    }

    @Override
    public void inspect(Runnable inspection) {
        become(Status.RUNNING, Status.RUNNING);
        inspection.run();
    }

    @Override
    public Mutator fork() {
        become(Status.RUNNING, Status.RUNNING);
        Mutator child = heap.attach(slots.clone());
        child.idle();
        return child;
    }

    @Override
    public void idle() {
        become(Status.RUNNING, Status.IDLE);
    }

    @Override
    public void resume() {
        become(Status.IDLE, Status.RUNNING);
    }

    @Override
    public void close() {
        become(Status.RUNNING, Status.CLOSED);
        heap.detach(this);
    }

    @Override
    public int slots() {
        return slots.length;
    }

    @Override
    public @Address int peek(int slot) {
        return ReferenceHeap.addressOf(slots[slot]);
    }
}
