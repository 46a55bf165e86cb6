package example.tutorial;

import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.MisuseException;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Words;

/** One thread's operations. It has the turn while it runs, and offers it to the others as each operation begins. */
final class SimpleMutator implements Mutator {
    final Words roots;
    private final SimpleHeap heap;
    private final Words memory;

    SimpleMutator(SimpleHeap heap, Words roots) {
        this.heap = heap;
        this.roots = roots;
        memory = heap.memory;
    }

    private int object(int slot) {
        return slot == NULL ? Addresses.NULL : heap.resolve(roots.get(slot));
    }

    /** A blank object, or null if there is no room even after a collection. */
    private int blank(Kind kind, long pointers, long dataWords) {
        heap.turn.offer();
        if (!Header.fits(pointers, dataWords)) {
            return Addresses.NULL;
        }
        long header = Header.object(kind, (int) pointers, (int) dataWords);
        int object = heap.allocate(Header.size(header));
        if (object != Addresses.NULL) {
            memory.fill(object, Header.size(header), 0);
            memory.set(object, header);
        }
        return object;
    }

    @Override
    public boolean allocateMutable(int to, long pointers, long dataWords) {
        int object = blank(Kind.MUTABLE, pointers, dataWords);
        if (object != Addresses.NULL) {
            roots.set(to, object);
        }
        return object != Addresses.NULL;
    }

    @Override
    public boolean allocate(int to, Kind kind, int[] fields, long[] data) {
        int object = blank(kind, fields.length, data.length);
        if (object == Addresses.NULL) {
            return false;
        }
        for (int index = 0; index < data.length; index++) {
            memory.set(Header.dataAddress(object, index), data[index]);
        }
        for (int field = 0; field < fields.length; field++) {
            memory.set(Header.fieldAddress(object, memory.get(object), field), object(fields[field]));
        }
        roots.set(to, object);
        return true;
    }

    /** Begins an operation on a pointer field, and returns its address. */
    private int field(int slot, int field) {
        heap.turn.offer();
        int object = object(slot);
        require(object != Addresses.NULL && field < Header.pointers(memory.get(object)), "no such field");
        return Header.fieldAddress(object, memory.get(object), field);
    }

    /** The same for a data word. */
    private int datum(int slot, int index) {
        heap.turn.offer();
        int object = object(slot);
        require(object != Addresses.NULL && index < Header.dataWords(memory.get(object)), "no such data word");
        return Header.dataAddress(object, index);
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new MisuseException(otherwise);
        }
    }

    @Override
    public void copy(int to, int from) {
        heap.turn.offer();
        roots.set(to, object(from));
    }

    @Override
    public void load(int to, int object, int field) {
        roots.set(to, memory.get(field(object, field)));
    }

    @Override
    public void store(int object, int field, int value) {
        int address = field(object, field);
        memory.set(address, object(value));
        heap.written(object(object), object(value));
    }

    @Override
    public long loadData(int object, int index) {
        return memory.get(datum(object, index));
    }

    @Override
    public void storeData(int object, int index, long value) {
        memory.set(datum(object, index), value);
    }

    @Override
    public void update(int thunk, int value) {
        heap.turn.offer();
        int updated = object(thunk);
        int target = object(value);
        long header = memory.get(updated);
        // Another thread may have updated it first.
        require(Header.is(header, Kind.THUNK) && updated != target, "not a thunk that can be updated");
        memory.set(updated, Header.indirection(target, Header.size(header)));
        heap.written(updated, target);
    }

    @Override
    public boolean same(int first, int second) {
        heap.turn.offer();
        return object(first) == object(second);
    }

    @Override
    public void collect(Scope scope) {
        heap.turn.offer();
        heap.collect(scope);
    }

    @Override
    public void inspect(Runnable inspection) {
        inspection.run();
    }

    @Override
    public Mutator fork() {
        SimpleMutator child = heap.newMutator(slots());
        for (int slot = 0; slot < slots(); slot++) {
            child.roots.set(slot, roots.get(slot));
        }
        return child;
    }

    @Override
    public void idle() {
        heap.turn.pass();
    }

    @Override
    public void resume() {
        heap.turn.take();
    }

    @Override
    public void close() {
        heap.mutators.remove(this);
        heap.turn.pass();
    }

    @Override
    public int slots() {
        return roots.length();
    }

    @Override
    public int peek(int slot) {
        return (int) roots.peek(slot);
    }
}
