package org.gcref.models.external;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gcref.reference.Node;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.HeapView;
import org.gcref.spec.Kind;
import org.gcref.spec.Layout;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.qual.Address;

/**
 * The reference collector's heap, with each operation repeated on a process. The judges run programs on it as on any
 * other. Whenever the reference collects, so does the process.
 *
 * <p>Note [Thunks for those who have none]: an immutable object is one that is stored to only once. A thunk has one
 * more pointer, and its update clears the others and stores the value there.
 */
final class MirroredHeap implements Heap, HeapView {
    private final Pipeline pipeline;
    private final RemoteHeap remote;
    private final Heap reference;
    private final List<Mirror> mutators = new ArrayList<>();
    private final Set<Node> thunks = Collections.newSetFromMap(new WeakHashMap<>());

    /** Whether the collection under way is a full one that the program has asked for. */
    private final AtomicBoolean fullWanted;

    MirroredHeap(Pipeline pipeline, RemoteHeap remote, Function<HeapObserver, Heap> references, HeapObserver observer) {
        AtomicBoolean full = new AtomicBoolean();
        this.pipeline = pipeline;
        this.remote = remote;
        fullWanted = full;
        reference = references.apply(new HeapObserver() {
            @Override
            public void beforeCollection(Scope scope) {
                observer.beforeCollection(scope);
            }

            @Override
            public void afterCollection(Layout layout) {
                remote.collect(full.get() ? Scope.FULL : Scope.MINOR);
                observer.afterCollection(layout);
            }
        });
    }

    @Override
    public Mutator attach(int slots) {
        return mirror(reference.attach(slots));
    }

    private Mirror mirror(Mutator model) {
        Mirror mirror = new Mirror(
                model,
                IntStream.range(0, model.slots()).map(slot -> remote.takeSlot()).toArray());
        mutators.add(mirror);
        return mirror;
    }

    @Override
    public HeapView view() {
        return this;
    }

    @Override
    public long word(@Address int address) {
        return reference.view().word(address);
    }

    @Override
    public List<Region> regions() {
        return reference.view().regions();
    }

    @Override
    public List<? extends Mutator> mutators() {
        return mutators;
    }

    @Override
    public void close() {
        pipeline.close();
    }

    private final class Mirror implements Mutator {
        private final Mutator model;

        /** The process's number for each slot. */
        private final int[] numbers;

        Mirror(Mutator model, int[] numbers) {
            this.model = model;
            this.numbers = numbers;
        }

        private int number(int slot) {
            return slot == NULL ? RemoteHeap.NULL : numbers[slot];
        }

        /** The same, once the slot has been moved past any updated thunks. */
        private int open(int slot) {
            int number = numbers[slot];
            for (Node node = remote.object(number);
                    thunks.contains(node) && node.tail() != null;
                    node = remote.object(number)) {
                remote.load(number, number, node.pointers() - 1, () -> "the value of a thunk", found -> {});
            }
            return number;
        }

        @Override
        public boolean allocateMutable(int to, long pointers, long dataWords) {
            boolean fits = model.allocateMutable(to, pointers, dataWords);
            if (fits) {
                remote.allocate(numbers[to], (int) pointers, (int) dataWords);
            }
            return fits;
        }

        @Override
        public boolean allocate(int to, Kind kind, int[] fields, long[] data) {
            if (!model.allocate(to, kind, fields, data)) {
                return false;
            }
            int fresh = remote.takeSlot();
            Node node = remote.allocate(fresh, fields.length + (kind == Kind.THUNK ? 1 : 0), data.length);
            if (kind == Kind.THUNK) {
                thunks.add(node);
            }
            for (int field = 0; field < fields.length; field++) {
                remote.store(fresh, field, number(fields[field]));
            }
            for (int index = 0; index < data.length; index++) {
                remote.write(fresh, index, data[index]);
            }
            remote.copy(numbers[to], fresh, () -> "a new object", found -> {});
            remote.releaseSlot(fresh);
            return true;
        }

        @Override
        public void copy(int to, int from) {
            model.copy(to, from);
            remote.copy(numbers[to], number(from), () -> "a variable", found -> {});
        }

        @Override
        public void load(int to, int object, int field) {
            model.load(to, object, field);
            remote.load(numbers[to], open(object), field, () -> "the object in field " + field, found -> {});
        }

        @Override
        public void store(int object, int field, int value) {
            model.store(object, field, value);
            remote.store(open(object), field, number(value));
        }

        @Override
        public long loadData(int object, int index) {
            long word = model.loadData(object, index);
            remote.read(open(object), index, () -> "an object");
            return word;
        }

        @Override
        public void storeData(int object, int index, long value) {
            model.storeData(object, index, value);
            remote.write(open(object), index, value);
        }

        @Override
        public void update(int thunk, int value) {
            model.update(thunk, value);
            int updated = open(thunk);
            int last = remote.object(updated).pointers() - 1;
            for (int field = 0; field <= last; field++) {
                remote.store(updated, field, field == last ? open(value) : RemoteHeap.NULL);
            }
        }

        @Override
        public boolean same(int first, int second) {
            return model.same(first, second);
        }

        @Override
        public void collect(Scope scope) {
            fullWanted.set(scope == Scope.FULL);
            model.collect(scope);
            fullWanted.set(false);
        }

        @Override
        public void inspect(Runnable inspection) {
            new RemoteWalk(remote).run();
            pipeline.drain();
            model.inspect(inspection);
        }

        @Override
        public Mutator fork() {
            Mirror child = mirror(model.fork());
            for (int slot = 0; slot < numbers.length; slot++) {
                remote.copy(child.numbers[slot], numbers[slot], () -> "a variable", found -> {});
            }
            return child;
        }

        @Override
        public void idle() {
            model.idle();
        }

        @Override
        public void resume() {
            model.resume();
        }

        @Override
        public void close() {
            model.close();
            mutators.remove(this);
            Arrays.stream(numbers).forEach(remote::releaseSlot);
        }

        @Override
        public int slots() {
            return numbers.length;
        }

        @Override
        public @Address int peek(int slot) {
            return model.peek(slot);
        }
    }
}
