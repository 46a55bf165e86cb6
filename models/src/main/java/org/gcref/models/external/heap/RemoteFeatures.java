package org.gcref.models.external.heap;

import java.util.Objects;
import org.gcref.models.external.protocol.Held;
import org.gcref.models.external.protocol.Pipeline;
import org.gcref.models.external.protocol.Refusal;
import org.gcref.models.external.protocol.Replies;
import org.gcref.models.external.protocol.Request;
import org.gcref.models.external.protocol.Trait;
import org.gcref.models.oracle.IllegalUse;
import org.gcref.models.program.scenario.FeatureOperations;
import org.gcref.reference.Strength;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;

/** The features that a handshake can declare, for one thread of a scenario. */
final class RemoteFeatures implements FeatureOperations {
    private static final long REFERENCE_WORDS = 3;

    private final RemoteHeap heap;
    private final RemoteMutator mutator;
    private final Slots slots;
    private final Pipeline pipeline;

    RemoteFeatures(RemoteHeap heap, RemoteMutator mutator) {
        this.heap = heap;
        this.mutator = mutator;
        slots = heap.slots;
        pipeline = heap.pipeline;
    }

    /** The raw root that a thread block has in place of one of its parent's, if both run on one thread of the process. */
    static int ofStandIn(int root) {
        return -1 - root;
    }

    /** The process's number for a slot that must hold a mutable object. */
    private int mutable(int slot) {
        int number = mutator.open(slot);
        slots.object(number).requireMutable();
        return number;
    }

    @Override
    public boolean allocateWeak(int to, int key, int value, boolean mayFail) {
        int keySlot = mutable(key);
        int valueSlot = mutator.open(value);
        ReferenceCell reference =
                new ReferenceCell(slots.nextId(), Strength.WEAK, slots.object(keySlot), slots.get(valueSlot));
        if (reference.isEphemeron() && !heap.handshake.has(Trait.EPHEMERONS)) {
            throw new IllegalUse("must be the value too, since the process does not support ephemerons");
        }
        return make(to, reference, mayFail, "weak", mutator.number(to), keySlot, valueSlot);
    }

    @Override
    public boolean allocateReference(int to, int referent, Strength strength, boolean mayFail) {
        int slot = mutator.open(referent);
        Cell object = slots.object(slot);
        if (object.kind == Kind.THUNK || object.kind == Kind.WEAK) {
            throw new IllegalUse("is a thunk or a reference, and a process is given no reference to one");
        }
        boolean soft = strength == Strength.SOFT;
        return make(
                to,
                new ReferenceCell(slots.nextId(), strength, object, soft ? object : null),
                mayFail,
                soft ? "soft" : "phantom",
                mutator.number(to),
                slot);
    }

    private boolean make(int to, ReferenceCell reference, boolean mayFail, String verb, long... operands) {
        heap.suspendPromise();
        boolean fits = heap.reserve(REFERENCE_WORDS)
                && slots.make(
                        mutator.number(to),
                        reference,
                        mayFail && heap.handshake.has(Trait.OUT_OF_MEMORY),
                        verb,
                        operands);
        if (fits) {
            heap.lifetimes.add(reference);
        }
        return fits;
    }

    private ReferenceCell reference(int number) {
        if (slots.object(number) instanceof ReferenceCell reference) {
            beforeRevival();
            return reference;
        }
        throw new IllegalUse("is no weak pointer");
    }

    /** The next request may bring back what is dead, so it must see the heap as the model has it. */
    private void beforeRevival() {
        slots.accessAnything();
        heap.lifetimes.noteDeaths();
    }

    @Override
    public void deref(int to, int weak) {
        int number = mutator.open(weak);
        slots.deref(mutator.number(to), number, reference(number), () -> "a reference");
    }

    @Override
    public boolean isCleared(int slot) {
        int number = mutator.open(slot);
        ReferenceCell reference = reference(number);
        slots.askIfCleared(number, reference, () -> "a reference");
        return reference.cleared;
    }

    @Override
    public void addFinaliser(int object) {
        int number = mutable(object);
        if (heap.lifetimes.hasFinaliser(slots.object(number))) {
            throw new IllegalUse("has a finaliser already, and a process is given one at a time");
        }
        heap.suspendPromise();
        heap.lifetimes.addFinaliser(slots.object(number));
        pipeline.add(new Request(
                (request, reply) -> {
                    if (reply.equals(Replies.NO_ROOM)) {
                        throw new Refusal(request);
                    }
                    Replies.ok(request, reply);
                },
                "finalise",
                number));
    }

    @Override
    public void takeFinalised(int to) {
        beforeRevival();
        if (heap.handshake.has(Trait.DRAINING)) {
            pipeline.add(Request.command("drain"));
        }
        int number = mutator.number(to);
        Held held = pipeline.ask(slots::held, "take", number);
        if (held == Held.Word.NULL) {
            heap.lifetimes.noneTaken();
            slots.set(number, null);
        } else if (held instanceof Held.Found found) {
            slots.set(number, heap.lifetimes.taken(found.id()));
            slots.check(slots.get(number), found, () -> "an object from the finaliser queue");
        } else {
            throw Invariant.NOTHING_LOST.violated("an object in the finaliser queue has been freed");
        }
    }

    @Override
    public long identityHash(int object) {
        int number = mutable(object);
        Cell cell = slots.object(number);
        long hash = pipeline.ask(Replies::number, "hash", number);
        long first = heap.hashes.computeIfAbsent(cell.id, id -> hash);
        if (hash != first) {
            throw Invariant.HASH_IS_STABLE.violated(
                    cell.describe("an object") + " had the hash " + first + ", and now has " + hash);
        }
        return hash;
    }

    @Override
    public void step() {
        heap.collect("step", false);
    }

    @Override
    public void checkSource(int source, int first, int count) {
        Cell cell = slots.object(mutator.open(source));
        if (cell.kind != Kind.IMMUTABLE) {
            cell.requireMutable();
        }
        requireRange(cell, first, count);
    }

    private static void requireRange(Cell cell, int first, int count) {
        if (first > 0 || count > 0) {
            cell.requireField((long) first + count - 1);
        }
    }

    @Override
    public void copyFields(int source, int first, int target, int targetField, int count) {
        int from = mutator.open(source);
        int to = mutable(target);
        requireRange(slots.object(to), targetField, count);
        // The second pass notes each access in the round that the first has ended in.
        for (int index = 0; index < 2 * count; index++) {
            slots.access(slots.object(from), first + index % count, false);
            slots.access(slots.object(to), targetField + index % count, true);
        }
        System.arraycopy(slots.object(from).fields, first, slots.object(to).fields, targetField, count);
        pipeline.add(Request.command("move", from, first, to, targetField, count));
    }

    @Override
    public void checkExpected(int expected) {
        if (!mutator.isNull(expected)) {
            mutable(expected);
        }
    }

    @Override
    public void compareAndSwap(int to, int object, int field, int expected, int value) {
        int holder = mutable(object);
        Cell cell = slots.object(holder);
        cell.requireField(field);
        // The process compares pointers, so it must not find an updated thunk in the field.
        for (Cell held = cell.fields[field]; held != null && held.value() != null; held = cell.fields[field]) {
            slots.load(heap.fresh, holder, field);
            slots.load(heap.fresh, heap.fresh, held.pointers());
            slots.store(holder, field, heap.fresh);
            slots.copy(heap.fresh, Slots.NULL);
        }
        int old = mutator.open(expected);
        Cell seen = cell.fields[field];
        slots.access(cell, field, true);
        if (Objects.equals(seen, slots.get(old))) {
            cell.fields[field] = slots.get(mutator.number(value));
        }
        slots.put(
                mutator.number(to),
                seen,
                () -> "what a swap has seen",
                address -> {},
                "cas",
                mutator.number(to),
                holder,
                field,
                old,
                mutator.number(value));
    }

    @Override
    public boolean pin(int object) {
        int number = mutator.open(object);
        Kind kind = slots.object(number).kind;
        if (kind == Kind.THUNK || kind == Kind.WEAK) {
            throw new IllegalUse("is a thunk or a reference, so it cannot be pinned");
        }
        heap.fixed.pin(number);
        return true;
    }

    @Override
    public void unpin(int object) {
        heap.fixed.unpin(mutator.open(object));
    }

    private int raw(int root) {
        heap.lifetimes.becomeConservative();
        return mutator.isStandIn() ? ofStandIn(root) : root;
    }

    @Override
    public void setAmbiguous(int root, int object, int offset) {
        heap.fixed.hide(raw(root), mutator.open(object), offset);
    }

    @Override
    public void loadAmbiguous(int to, int root) {
        heap.fixed.reveal(mutator.number(to), raw(root));
    }

    @Override
    public void setRawRoot(int root, long word) {
        heap.fixed.setRaw(raw(root), word);
    }
}
