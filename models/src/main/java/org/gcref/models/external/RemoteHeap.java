package org.gcref.models.external;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.Invariant;
import org.gcref.spec.Scope;

/**
 * The process's heap, beside the reference's nodes for it. It knows only mutable objects in numbered slots. Each
 * operation is made on the nodes at once, and on the process when the pipeline is next drained.
 */
final class RemoteHeap {
    static final int NULL = -1;

    private final Pipeline pipeline;
    private final Handshake handshake;
    private final Tally tally;
    private final List<@Nullable Node> slots = new ArrayList<>();
    private final Deque<Integer> freeSlots = new ArrayDeque<>();

    /** Where the objects are that must not move, and every address that has been handed out. */
    private final Map<Node, String> fixed = new WeakHashMap<>();

    private final Set<String> handedOut = new HashSet<>();

    /** Hears of each allocation. */
    interface Tally {
        void allocated(boolean atAnOldAddress);
    }

    RemoteHeap(Pipeline pipeline, Handshake handshake, Tally tally) {
        this.pipeline = pipeline;
        this.handshake = handshake;
        this.tally = tally;
    }

    /** A slot that holds null, and that nobody else is using. */
    int takeSlot() {
        if (freeSlots.isEmpty()) {
            for (int more = Math.max(8, slots.size()); more > 0; more--) {
                freeSlots.addLast(slots.size());
                slots.add(null);
            }
            pipeline.command("slots " + slots.size());
        }
        return freeSlots.removeFirst();
    }

    void releaseSlot(int slot) {
        if (get(slot) != null) {
            copy(slot, NULL, () -> "", held -> {});
        }
        freeSlots.addFirst(slot);
    }

    @Nullable
    Node get(int slot) {
        return slot == NULL ? null : slots.get(slot);
    }

    Node object(int slot) {
        return Node.dereference(get(slot));
    }

    List<@Nullable Node> roots() {
        return slots;
    }

    Node allocate(int to, int pointers, int dataWords) {
        Node node = Node.mutable(pointers, dataWords);
        put(
                to,
                node,
                "new " + to + " " + pointers + " " + dataWords,
                () -> "a new object",
                found -> tally.allocated(!handedOut.add(found.address())));
        return node;
    }

    void copy(int to, int from, Supplier<String> name, Consumer<Pipeline.Found> then) {
        put(to, get(from), "copy " + to + " " + from, name, then);
    }

    void load(int to, int object, int field, Supplier<String> name, Consumer<Pipeline.Found> then) {
        put(to, object(object).field(field), "load " + to + " " + object + " " + field, name, then);
    }

    private void put(
            int to, @Nullable Node node, String request, Supplier<String> name, Consumer<Pipeline.Found> then) {
        slots.set(to, node);
        pipeline.askObject(request, held -> {
            if (node != null && held instanceof Pipeline.Found found) {
                compare(node, found, name);
                then.accept(found);
            } else if (node != null && held == Pipeline.Nothing.FREED) {
                throw Invariant.NOTHING_LOST.violated(describe(node, name) + " is reachable, and has been freed");
            } else if (node != null || held != Pipeline.Nothing.NULL) {
                throw Invariant.CONTENTS_PRESERVED.violated(
                        node == null
                                ? name.get() + " should be null, and is not"
                                : describe(node, name) + " has become null");
            }
        });
    }

    private void compare(Node node, Pipeline.Found found, Supplier<String> name) {
        if (found.pointers() != node.pointers() || found.dataWords() != node.dataWords()) {
            throw Invariant.NOTHING_LOST.violated(describe(node, name) + " is lost: the object at " + found.address()
                    + " has " + found.pointers() + " pointers and " + found.dataWords() + " data words");
        }
        String before = handshake.has(Handshake.Trait.UNMOVED) ? fixed.putIfAbsent(node, found.address()) : null;
        if (before != null && !before.equals(found.address())) {
            throw Invariant.EXACT_LAYOUT.violated(
                    describe(node, name) + " was at " + before + ", and is now at " + found.address());
        }
    }

    static String describe(Node node, Supplier<String> name) {
        return name.get() + " (" + node.pointers() + " pointer" + (node.pointers() == 1 ? "" : "s") + ", "
                + node.dataWords() + " data)";
    }

    void store(int object, int field, int value) {
        object(object).store(field, get(value));
        pipeline.command("store " + object + " " + field + " " + value);
    }

    void write(int object, int index, long word) {
        object(object).storeData(index, word);
        pipeline.command("write " + object + " " + index + " " + word);
    }

    void read(int object, int index, Supplier<String> name) {
        Node node = object(object);
        long expected = node.data(index);
        pipeline.askNumber("read " + object + " " + index, word -> {
            if (word != expected) {
                throw Invariant.CONTENTS_PRESERVED.violated(
                        describe(node, name) + " has " + word + " in data word " + index + ", not " + expected);
            }
        });
    }

    /** Collects, and checks all that is reachable. */
    void collect(Scope wanted) {
        boolean full = wanted == Scope.FULL || !handshake.has(Handshake.Trait.MINOR);
        pipeline.command(full ? "collect full" : "collect minor");

        int live = new RemoteWalk(this).run();
        if (full && handshake.has(Handshake.Trait.COUNTING)) {
            pipeline.askNumber("count", kept -> {
                if (kept < live || (kept > live && handshake.has(Handshake.Trait.PRECISE))) {
                    throw (kept < live ? Invariant.NOTHING_LOST : Invariant.NOTHING_EXTRA)
                            .violated("after a full collection the process has " + kept + " objects, and " + live
                                    + " are reachable");
                }
            });
        }
        pipeline.drain();
    }
}
