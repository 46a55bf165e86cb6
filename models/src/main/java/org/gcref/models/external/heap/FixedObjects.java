package org.gcref.models.external.heap;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.external.protocol.Handshake;
import org.gcref.models.external.protocol.Pipeline;
import org.gcref.models.external.protocol.Request;
import org.gcref.models.external.protocol.Trait;
import org.gcref.models.oracle.IllegalUse;
import org.gcref.spec.Invariant;
import org.gcref.spec.InvariantViolation;
import org.gcref.spec.Kind;

/**
 * The objects that must not move: those that are pinned, and those that a raw root points into. A scenario's pin is a
 * root and nests. The process's need be neither, so the pinned objects are kept in a table, which is an object of its own.
 */
final class FixedObjects {
    private static final int MOST_PINS = 256;

    /** A thread of the process has 64 raw roots. So many hold objects, and the rest hold noise. */
    private static final int MOST_HIDDEN = 56;

    private static final int NOISES = 8;

    private final Pipeline pipeline;
    private final Slots slots;
    private final Handshake handshake;
    private final int table;
    private final Map<Cell, Pin> pins = new LinkedHashMap<>();
    private final BitSet entries = new BitSet();

    private Map<Integer, Hidden> hidden = new TreeMap<>();

    private static final class Pin {
        private final int entry;
        private int depth;
        private String address = "";

        Pin(int entry) {
            this.entry = entry;
        }
    }

    /** What a raw root of the scenario holds, and the process's number for it. */
    private record Hidden(Cell object, int offset, int number) {}

    /** One thread's raw roots, as they were at some time. */
    record RawRoots(Map<Integer, Hidden> hidden) {}

    FixedObjects(Pipeline pipeline, Slots slots, Handshake handshake, int table) {
        this.pipeline = pipeline;
        this.slots = slots;
        this.handshake = handshake;
        this.table = table;
    }

    /** Makes the table. The first thread must, so that all have it. */
    void prepareForPins() {
        slots.allocate(table, Kind.MUTABLE, MOST_PINS, 0, false);
    }

    /** The table of pins; null if there is none. */
    @Nullable
    Cell table() {
        return slots.get(table);
    }

    void pin(int slot) {
        Cell object = slots.object(slot);
        if (!pins.containsKey(object) && pins.size() == MOST_PINS) {
            throw new IllegalUse("cannot be pinned, since a process is given at most " + MOST_PINS + " pins at once");
        }
        Pin pin = pins.computeIfAbsent(object, first -> new Pin(entries.nextClearBit(0)));
        slots.access(object, Conflicts.WHOLE, true);
        if (pin.depth++ == 0) {
            entries.set(pin.entry);
            slots.store(table, pin.entry, slot);
            pipeline.add(Request.command("pin", slot));
            slots.access(object, Conflicts.WHOLE, true);
        }
        look(object, pin, slot, "copy", slot, slot);
    }

    void unpin(int slot) {
        Cell object = slots.object(slot);
        Pin pin = pins.get(object);
        if (pin == null) {
            throw new IllegalUse("is not pinned");
        }
        slots.access(object, Conflicts.WHOLE, true);
        look(object, pin, slot, "copy", slot, slot);
        if (--pin.depth == 0) {
            pipeline.add(Request.command("unpin", slot));
            slots.store(table, pin.entry, Slots.NULL);
            entries.clear(pin.entry);
            pins.remove(object);
        }
    }

    private void look(Cell object, Pin pin, int to, String verb, long... operands) {
        slots.put(
                to,
                object,
                () -> "a pinned object",
                address -> {
                    if (!pin.address.isEmpty() && !pin.address.equals(address)) {
                        throw Invariant.PINS_HOLD.violated(object.describe("a pinned object") + " was at " + pin.address
                                + ", and is now at " + address);
                    }
                    pin.address = address;
                },
                verb,
                operands);
    }

    /** The objects that the current thread's raw roots keep. */
    List<Cell> hidden() {
        return hidden.values().stream().map(Hidden::object).toList();
    }

    RawRoots rawRoots() {
        return new RawRoots(Map.copyOf(hidden));
    }

    void become(RawRoots roots) {
        hidden = new TreeMap<>(roots.hidden());
    }

    /** The raw roots of the current thread that hold an object. */
    List<Integer> hiding() {
        return List.copyOf(hidden.keySet());
    }

    /** Makes a raw root point where another does, by way of a slot that holds null before and after. */
    void duplicate(int from, int to, int scratch) {
        reveal(scratch, from);
        hide(to, scratch, kept(from).offset());
        slots.copy(scratch, Slots.NULL);
    }

    void hide(int root, int slot, int offset) {
        Cell object = slots.object(slot);
        if (object.kind == Kind.WEAK || offset >= object.words()) {
            throw new IllegalUse(
                    object.kind == Kind.WEAK
                            ? "is a reference, whose words are the process's own"
                            : "has " + object.words() + " words, so " + offset + " is out of range");
        }
        int used = handshake.has(Trait.INTERIOR_POINTERS) ? offset : 0;
        int number = number(root);
        pipeline.add(Request.command("hide", number, slot, used));
        hidden.put(root, new Hidden(object, used, number));
    }

    private Hidden kept(int root) {
        Hidden kept = hidden.get(root);
        if (kept == null) {
            throw new IllegalStateException("raw root " + root + " holds no object");
        }
        return kept;
    }

    void reveal(int to, int root) {
        Hidden kept = kept(root);
        slots.set(to, kept.object());
        pipeline.add(new Request(
                (request, reply) -> {
                    try {
                        slots.check(
                                kept.object(),
                                slots.held(request, reply),
                                () -> "the object that a raw root points into");
                    } catch (InvariantViolation e) {
                        throw Invariant.AMBIGUOUS_ROOTS_HOLD.violated(String.valueOf(e.getMessage()));
                    }
                },
                "reveal",
                to,
                kept.number(),
                kept.offset()));
    }

    /** Clears a raw root, or with another word than 0, makes noise. */
    void setRaw(int root, long word) {
        Hidden kept = hidden.remove(root);
        if (kept != null) {
            pipeline.add(Request.command("hide", kept.number(), Slots.NULL, 0));
        }
        if (word != 0) {
            pipeline.add(Request.command("noise", MOST_HIDDEN + Math.floorMod(root / 2, NOISES), word));
        }
    }

    private int number(int root) {
        BitSet taken = new BitSet();
        hidden.forEach((other, kept) -> taken.set(kept.number(), other != root));
        if (taken.cardinality() == MOST_HIDDEN) {
            throw new IllegalUse(
                    "cannot be hidden, since a process is given at most " + MOST_HIDDEN + " ambiguous roots at once");
        }

        return taken.nextClearBit(0);
    }

    /** Checks that all are where they were, with a slot that holds null before and after. */
    void verify(int scratch) {
        pins.forEach((object, pin) -> look(object, pin, scratch, "load", scratch, table, pin.entry));
        hidden.keySet().forEach(root -> reveal(scratch, root));
        slots.copy(scratch, Slots.NULL);
    }
}
