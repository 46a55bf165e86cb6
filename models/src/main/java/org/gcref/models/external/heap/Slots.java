package org.gcref.models.external.heap;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.external.protocol.Handshake;
import org.gcref.models.external.protocol.Held;
import org.gcref.models.external.protocol.Pipeline;
import org.gcref.models.external.protocol.Refusal;
import org.gcref.models.external.protocol.Replies;
import org.gcref.models.external.protocol.Request;
import org.gcref.models.external.protocol.Trait;
import org.gcref.models.oracle.IllegalUse;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;

/**
 * The slots of the process's current thread, beside what they should hold. Each operation is made on the model at once,
 * and on the process when the pipeline is next drained.
 */
final class Slots {
    static final int NULL = Mutator.NULL;

    private final Pipeline pipeline;
    private final Handshake handshake;
    private final Reclamation reclamation;
    private final Set<String> handedOut = new HashSet<>();
    private @Nullable Cell[] cells;
    private @Nullable Conflicts conflicts;
    private long nextId = 1;

    Slots(Pipeline pipeline, Handshake handshake, Reclamation reclamation, int count) {
        this.pipeline = pipeline;
        this.handshake = handshake;
        this.reclamation = reclamation;
        cells = new Cell[count];
    }

    @Nullable
    Cell get(int slot) {
        return slot == NULL ? null : cells[slot];
    }

    Cell object(int slot) {
        Cell cell = get(slot);
        if (cell == null) {
            throw new IllegalUse("is null");
        }
        return cell;
    }

    List<@Nullable Cell> all() {
        return Arrays.asList(cells);
    }

    long nextId() {
        return nextId;
    }

    /** Goes on with a copy of some thread's slots. Other threads run at once if there are {@code conflicts} to avoid. */
    void become(List<@Nullable Cell> others, @Nullable Conflicts section) {
        cells = others.toArray(new Cell[0]);
        conflicts = section;
    }

    /** Notes that the next request uses a word, or {@link Conflicts#WHOLE}. */
    void access(Cell object, int index, boolean writes) {
        if (conflicts != null) {
            conflicts.access(object, index, writes);
        }
    }

    void accessAnything() {
        if (conflicts != null) {
            conflicts.accessAnything();
        }
    }

    /** The model's side of an allocation. */
    Cell create(int to, Kind kind, int pointers, int dataWords) {
        Cell cell = new Cell(nextId++, kind, pointers, dataWords);
        cells[to] = cell;
        return cell;
    }

    /** The model's side of any other request that fills a slot. */
    void set(int to, @Nullable Cell cell) {
        cells[to] = cell;
    }

    /** Allocates an object. Unless it {@code mayFail}, a failure is a {@link Refusal} once its reply is read. */
    boolean allocate(int to, Kind kind, int pointers, int dataWords, boolean mayFail) {
        Cell cell = new Cell(nextId, kind, pointers, dataWords);
        boolean fits = make(to, cell, mayFail, "new", to, pointers, dataWords);
        nextId += fits ? 1 : 0;
        return fits;
    }

    /** Sends a request that makes an object or a reference. */
    boolean make(int to, Cell cell, boolean mayFail, String verb, long... operands) {
        if (!mayFail) {
            pipeline.add(new Request(
                    (request, reply) -> {
                        if (!checkNew(cell, request, reply)) {
                            throw new Refusal(request);
                        }
                    },
                    verb,
                    operands));
        } else if (!pipeline.ask((request, reply) -> checkNew(cell, request, reply), verb, operands)) {
            return false;
        }
        cells[to] = cell;
        return true;
    }

    private boolean checkNew(Cell cell, Request request, String reply) {
        if (handshake.version() > 1 && reply.equals(Replies.NO_ROOM)) {
            return false;
        }
        String address = check(cell, held(request, reply), () -> "a new object");
        reclamation.allocated(!address.isEmpty() && !handedOut.add(address));
        return true;
    }

    void copy(int to, int from) {
        if (get(from) != null || cells[to] != null) {
            put(to, get(from), () -> "a variable", address -> {}, "copy", to, from);
        }
    }

    void load(int to, int object, int field) {
        Cell holder = object(object);
        access(holder, field, false);
        put(to, holder.fields[field], () -> "the object in field " + field, address -> {}, "load", to, object, field);
    }

    /** Sends a request that fills a slot, and hands on the address in its reply. */
    void put(int to, @Nullable Cell cell, Supplier<String> name, Consumer<String> then, String verb, long... operands) {
        cells[to] = cell;
        pipeline.add(new Request(
                (request, reply) -> then.accept(check(cell, held(request, reply), name)), verb, operands));
    }

    Held held(Request request, String reply) {
        return Replies.held(handshake.version(), request, reply);
    }

    /** Compares a reply with what it should describe. Returns the address, which is empty if there is none. */
    String check(@Nullable Cell cell, Held held, Supplier<String> name) {
        if (cell == null) {
            if (held != Held.Word.NULL) {
                throw Invariant.CONTENTS_PRESERVED.violated(name.get() + " should be null, and is not");
            }
            return "";
        }
        if (held == Held.Word.NULL) {
            throw Invariant.CONTENTS_PRESERVED.violated(cell.describe(name.get()) + " has become null");
        }
        if (held == Held.Word.FREED) {
            throw Invariant.NOTHING_LOST.violated(cell.describe(name.get()) + " is reachable, and has been freed");
        }
        if (held instanceof Held.Found found) {
            compare(cell, found, name);
            return found.address();
        }
        if (cell.kind != Kind.WEAK) {
            throw Invariant.NOTHING_LOST.violated(cell.describe(name.get()) + " is lost: a reference is in its place");
        }
        return "";
    }

    private void compare(Cell cell, Held.Found found, Supplier<String> name) {
        boolean numbered = handshake.version() > 1;
        if (cell.kind == Kind.WEAK
                || found.pointers() != cell.fields.length
                || found.dataWords() != cell.dataWords
                || (numbered && found.id() != cell.id)) {
            throw Invariant.NOTHING_LOST.violated(cell.describe(name.get()) + " is lost: the object "
                    + (found.address().isEmpty() ? "in its place" : "at " + found.address()) + " has "
                    + found.pointers()
                    + " pointers and " + found.dataWords() + " data words"
                    + (numbered ? ", and is number " + found.id() + ", not " + cell.id : ""));
        }
        if (handshake.has(Trait.UNMOVED)) {
            requireUnmoved(cell, found.address(), Invariant.EXACT_LAYOUT, name);
        }
    }

    /** The first address that an object is seen at must be all later ones too. */
    static void requireUnmoved(Cell cell, String address, Invariant invariant, Supplier<String> name) {
        if (!cell.address.isEmpty() && !cell.address.equals(address)) {
            throw invariant.violated(
                    cell.describe(name.get()) + " was at " + cell.address + ", and is now at " + address);
        }
        cell.address = address;
    }

    void store(int object, int field, int value) {
        Cell holder = object(object);
        access(holder, field, true);
        holder.fields[field] = get(value);
        pipeline.add(Request.command("store", object, field, value));
    }

    void write(int object, int index, long word) {
        Cell holder = object(object);
        access(holder, holder.fields.length + index, true);
        holder.storeData(index, word);
        pipeline.add(Request.command("write", object, index, word));
    }

    long read(int object, int index, Supplier<String> name) {
        Cell holder = object(object);
        access(holder, holder.fields.length + index, false);
        long expected = holder.data(index);
        pipeline.add(new Request(
                (request, reply) -> {
                    long word = Replies.number(request, reply);
                    if (word != expected) {
                        throw Invariant.CONTENTS_PRESERVED.violated(holder.describe(name.get()) + " has " + word
                                + " in data word " + index + ", not " + expected);
                    }
                },
                "read",
                object,
                index));
        return expected;
    }

    /** Has the process compare two slots, if its version can. */
    boolean same(int first, int second, Supplier<String> names) {
        boolean expected = Objects.equals(get(first), get(second));
        if (handshake.version() > 1) {
            pipeline.add(new Request(
                    (request, reply) -> {
                        if (Replies.truth(request, reply) != expected) {
                            throw Invariant.SHARING_PRESERVED.violated(names.get()
                                    + (expected
                                            ? " are one object, and compare as different"
                                            : " differ, and compare as the same"));
                        }
                    },
                    "same",
                    first,
                    second));
        }
        return expected;
    }

    /** Reads a reference, whose state is judged and adopted. The {@link Lifetimes} must be up to date. */
    void deref(int to, int slot, ReferenceCell reference, Supplier<String> name) {
        pipeline.ask(
                (request, reply) -> {
                    Held held = held(request, reply);
                    if (reference.target != null) {
                        reference.observe(held == Held.Word.NULL, name);
                    }
                    return check(reference.cleared ? null : reference.target, held, () -> "the value of " + name.get());
                },
                "deref",
                to,
                slot);
        cells[to] = reference.cleared ? null : reference.target;
    }

    /** The same for whether it is cleared. */
    void askIfCleared(int slot, ReferenceCell reference, Supplier<String> name) {
        pipeline.add(new Request(
                (request, reply) -> reference.observe(Replies.truth(request, reply), name), "cleared", slot));
        pipeline.drain();
    }

    /** Whether the process has given an address in a reply so far. */
    boolean hasSeenAddress() {
        return !handedOut.isEmpty();
    }
}
