package org.gcref.models.external.heap;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.gcref.models.external.protocol.Pipeline;
import org.gcref.models.external.protocol.Request;
import org.gcref.models.external.protocol.Trait;
import org.gcref.models.oracle.IllegalUse;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.program.scenario.FeatureOperations;
import org.gcref.models.program.scenario.Operations;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.HaltedException;

/** One thread of a scenario, on a process. See Note [Thunks for those who have none] in {@link Cell}. */
final class RemoteMutator implements Operations {
    private final RemoteHeap heap;
    private final Slots slots;
    private final int base;
    private final int count;
    private boolean endsIdle;

    /** Its slots are so many of the process's, from {@code base} on. */
    RemoteMutator(RemoteHeap heap, int base, int count) {
        this.heap = heap;
        this.base = base;
        this.count = count;
        slots = heap.slots;
    }

    /** The process's number for a slot. */
    int number(int slot) {
        return slot == Mutator.NULL ? Slots.NULL : heap.number(base + slot);
    }

    /** The same, once the slot has been moved past any updated thunks. */
    int open(int slot) {
        int number = number(slot);
        for (Cell cell = slots.get(number); cell != null && cell.value() != null; cell = slots.get(number)) {
            slots.load(number, number, cell.pointers());
        }
        return number;
    }

    /** Whether it stands in for a thread, on the process's only one. */
    boolean isStandIn() {
        return base > 0;
    }

    /** Whether its last statement was {@code idle}. */
    boolean endsIdle() {
        return endsIdle;
    }

    @Override
    public Guarantees guarantees() {
        return heap.guarantees();
    }

    @Override
    public FeatureOperations features() {
        return new RemoteFeatures(heap, this);
    }

    @Override
    public void at(int line) {
        heap.pipeline.at(line);
        endsIdle = false;
    }

    @Override
    public int line() {
        return heap.pipeline.line();
    }

    @Override
    public void skip() {
        stopIfCancelled();
    }

    private static void stopIfCancelled() {
        if (Thread.currentThread().isInterrupted()) {
            throw new HaltedException(new InterruptedException());
        }
    }

    @Override
    public boolean allocateMutable(int to, long pointers, long dataWords, boolean mayFail) {
        return reserve(pointers, dataWords)
                && create(number(to), Kind.MUTABLE, (int) pointers, (int) dataWords, mayFail);
    }

    private boolean reserve(long pointers, long dataWords) {
        return pointers <= Header.MAX_FIELDS
                && dataWords <= Header.MAX_FIELDS
                && heap.reserve(1 + pointers + dataWords);
    }

    private boolean create(int to, Kind kind, int pointers, int dataWords, boolean mayFail) {
        boolean fits =
                slots.allocate(to, kind, pointers, dataWords, mayFail && heap.handshake.has(Trait.OUT_OF_MEMORY));
        if (!fits) {
            heap.refused();
        }
        return fits;
    }

    @Override
    public boolean allocate(int to, Kind kind, int[] fields, long[] data, boolean mayFail) {
        if (!reserve(fields.length, data.length)
                || !create(heap.fresh, kind, fields.length + (kind == Kind.THUNK ? 1 : 0), data.length, mayFail)) {
            return false;
        }
        for (int field = 0; field < fields.length; field++) {
            if (!isNull(fields[field])) {
                slots.store(heap.fresh, field, number(fields[field]));
            }
        }
        for (int index = 0; index < data.length; index++) {
            if (data[index] != 0) {
                slots.write(heap.fresh, index, data[index]);
            }
        }
        slots.copy(number(to), heap.fresh);
        slots.copy(heap.fresh, Slots.NULL);
        return true;
    }

    @Override
    public void fill(int list, int temporary, long pointers, long dataWords) {
        long words = 1 + pointers + dataWords;
        if (!heap.refusesByItself() || !heap.handshake.has(Trait.REPEAT) || !reserve(pointers, dataWords)) {
            Operations.super.fill(list, temporary, pointers, dataWords);
            return;
        }
        // Only the process knows how many fit, so here it goes first and the model follows.
        int head = number(list);
        int cell = number(temporary);
        long most = heap.limit() / 2 / words;
        AtomicLong made = new AtomicLong();
        heap.allow(3 * most + heap.limit() / 8);
        slots.accessAnything();
        heap.pipeline.add(Request.loop(
                (loop, reply) -> made.set(Pipeline.passes(loop, reply)),
                most,
                List.of(
                        Request.command("new", cell, pointers, dataWords),
                        Request.command("store", cell, 0, head),
                        Request.command("copy", head, cell))));
        heap.pipeline.drain();
        for (long done = 0; done < made.get(); done++) {
            Cell fresh = slots.create(cell, Kind.MUTABLE, (int) pointers, (int) dataWords);
            fresh.fields[0] = slots.get(head);
            slots.set(head, fresh);
            heap.count(words);
        }
        if (made.get() < most) {
            heap.refused();
        }
    }

    @Override
    public void copy(int to, int from) {
        slots.copy(number(to), number(from));
    }

    @Override
    public void load(int to, int object, int field) {
        int holder = open(object);
        slots.object(holder).requireField(field);
        slots.load(number(to), holder, field);
    }

    @Override
    public void store(int object, int field, int value) {
        int holder = open(object);
        slots.object(holder).requireMutable();
        slots.object(holder).requireField(field);
        slots.store(holder, field, number(value));
    }

    @Override
    public long loadData(int object, int index) {
        int holder = open(object);
        slots.object(holder).requireData(index);
        return slots.read(holder, index, () -> "an object");
    }

    @Override
    public void storeData(int object, int index, long value) {
        int holder = open(object);
        slots.object(holder).requireMutable();
        slots.object(holder).requireData(index);
        slots.write(holder, index, value);
    }

    @Override
    public void update(int thunk, int value) {
        int updated = open(thunk);
        int result = open(value);
        Cell cell = slots.object(updated);
        if (cell.kind != Kind.THUNK) {
            throw new IllegalUse("is " + cell.kind + ", not a thunk, so it cannot be updated");
        }
        if (isNull(value) || cell.equals(slots.get(result))) {
            throw new IllegalUse("cannot be updated to " + (isNull(value) ? "null" : "itself"));
        }
        for (int field = 0; field <= cell.pointers(); field++) {
            slots.store(updated, field, field == cell.pointers() ? result : Slots.NULL);
        }
    }

    @Override
    public boolean same(int first, int second) {
        int one = open(first);
        int other = open(second);
        if (isImmutable(one) && isImmutable(other)) {
            throw new IllegalUse("are both immutable, so they have no identity to compare");
        }
        return slots.same(one, other, () -> "two pointers");
    }

    private boolean isImmutable(int number) {
        Cell cell = slots.get(number);
        return cell != null && cell.kind == Kind.IMMUTABLE;
    }

    @Override
    public boolean isNull(int slot) {
        return slots.get(number(slot)) == null;
    }

    @Override
    public Census collect(Scope scope) {
        boolean full = scope == Scope.FULL || !heap.handshake.has(Trait.MINOR);
        return heap.noted(heap.collect(full ? "full" : "minor", full));
    }

    @Override
    public void collectAs(String kind) {
        Map<String, Boolean> kinds = heap.handshake.collections();
        if (!kinds.containsKey(kind)) {
            throw new IllegalUse(
                    kinds.isEmpty()
                            ? "has no kinds of collection of its own"
                            : "has no such kind of collection, only " + String.join(", ", kinds.keySet()));
        }
        heap.noted(heap.collect(kind, kinds.getOrDefault(kind, false)));
    }

    @Override
    public void idle() {
        if (heap.handshake.has(Trait.THREADS)) {
            heap.pipeline.add(Request.command("idle"));
            endsIdle = true;
        }
    }

    @Override
    public void repeat(long times, Runnable pass) {
        heap.pipeline.repeat(times, () -> {
            stopIfCancelled();
            pass.run();
        });
    }

    @Override
    public void runThreads(List<Consumer<Operations>> bodies) {
        if (heap.handshake.has(Trait.THREADS)) {
            heap.runThreads(bodies);
            return;
        }
        for (Consumer<Operations> body : bodies) {
            for (int slot = 0; slot < count; slot++) {
                slots.copy(count + slot, number(slot));
            }
            heap.fixed.hiding().forEach(root -> heap.fixed.duplicate(root, RemoteFeatures.ofStandIn(root), heap.fresh));
            body.accept(new RemoteMutator(heap, count, count));
            for (int slot = 0; slot < count; slot++) {
                slots.copy(count + slot, Slots.NULL);
            }
            heap.fixed.hiding().stream().filter(root -> root < 0).forEach(root -> heap.fixed.setRaw(root, 0));
        }
    }

    @Override
    public boolean isFair() {
        return true;
    }

    @Override
    public boolean spinUntil(BooleanSupplier operations) {
        return operations.getAsBoolean();
    }
}
