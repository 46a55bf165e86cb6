package org.gcref.models.oracle.invariants;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.MutatorState;
import org.gcref.models.oracle.state.RacingStores;
import org.gcref.models.oracle.state.RacingUpdates;
import org.gcref.reference.Node;
import org.gcref.reference.NodeSet;
import org.gcref.spec.Header;
import org.gcref.spec.HeapView;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.qual.Address;

/**
 * Follows the objects that move while other mutators run, and checks a local heap after its collection. What the
 * collector says of a move is not trusted: every later access and walk must find the object where it was said to go.
 */
public final class LocalHeapCheck {
    private static final int PAGE_SHIFT = 10;

    private final RawHeap heap;
    private final RacingUpdates updates;
    private final RacingStores stores;

    /**
     * The node that was last put at each address since the last stop. It stays at its old one too, until that is
     * reused.
     */
    private final Map<Integer, @Nullable Node[]> pages = new HashMap<>();

    public LocalHeapCheck(RawHeap heap, RacingUpdates updates, RacingStores stores) {
        this.heap = heap;
        this.updates = updates;
        this.stores = stores;
    }

    public void placed(Node node) {
        pages.computeIfAbsent(node.address() >> PAGE_SHIFT, absent -> new Node[1 << PAGE_SHIFT])[
                node.address() & ((1 << PAGE_SHIFT) - 1)] = node;
    }

    public @Nullable Node lastAt(@Address int address) {
        @Nullable Node[] page = pages.get(address >> PAGE_SHIFT);
        return page == null ? null : page[address & ((1 << PAGE_SHIFT) - 1)];
    }

    /** A collection with the world stopped has left these objects. */
    public void collected(List<Node> live) {
        pages.clear();
        live.stream()
                .filter(node -> heap.view().ownerOf(node.address()) != HeapView.GLOBAL)
                .forEach(this::placed);
    }

    public void moved(@Address int from, @Address int to) {
        Node node = lastAt(from);
        boolean known = node != null && node.address() == from;
        if (heap.view().ownerOf(from) == HeapView.GLOBAL || (node != null && known && node.kind() == Kind.MUTABLE)) {
            throw Invariant.STICKY_STAYS_PUT.violated(Header.describe(heap.word(from)) + ", at " + from
                    + ", is being moved while other mutators may run" + heap.blame("its header", from));
        }
        if (node == null || !known) {
            throw Invariant.SHARING_PRESERVED.violated(
                    "a copy is being made from " + from + ", where no object is now");
        }
        String difference = heap.holds(to, node.size()) ? heap.difference(node, to) : "is outside the heap";
        if (difference != null) {
            throw Invariant.CONTENTS_PRESERVED.violated(
                    "the copy at " + to + " of the object at " + from + " " + difference);
        }
        node.moveTo(to);
        placed(node);
    }

    /** Settles what the owner has done to its objects, before the dead ones among them can no longer be read. */
    public void beforeCollection(MutatorState owner, Function<Node, String> describe) {
        long processor = heap.view().ownerOf(owner.real());
        Predicate<Node> local = node -> heap.view().ownerOf(node.address()) == processor;
        stores.adopt(local, describe);
        updates.adoptLocal(owner, local);
    }

    /**
     * Compares the local objects that a mutator's slots reach with the reference. Other threads cannot be changing
     * them.
     */
    public void walk(MutatorState owner) {
        long processor = heap.view().ownerOf(owner.real());
        NodeSet seen = new NodeSet();
        Deque<Node> pending = new ArrayDeque<>();
        Visitor visitor = (expected, pointer, name) -> {
            long at = pointer;
            for (int hops = 0; OwnershipCheck.checkHeld(heap, processor, at, name) && hops <= heap.words(); hops++) {
                long header = heap.word(at);
                if (!Header.isIndirection(header)) {
                    if (expected != null && expected.address() == at && seen.add(expected)) {
                        pending.add(expected);
                    }
                    break;
                }
                at = Header.target(header);
            }
            if (!updates.matches(expected, pointer)) {
                throw Invariant.NOTHING_LOST.violated(
                        name.get() + " leads to " + pointer + ", which is not its object");
            }
        };
        for (int slot = 0; slot < owner.slots(); slot++) {
            int number = slot;
            visitor.visit(owner.get(slot), owner.real().peek(slot), () -> owner.nameOf(number));
        }
        for (Node node = pending.poll(); node != null; node = pending.poll()) {
            String name = "the local object at " + node.address();
            String difference = heap.difference(node, node.address());
            if (difference != null) {
                throw Invariant.CONTENTS_PRESERVED.violated(name + " " + difference);
            }
            for (int field = 0; field < node.pointers(); field++) {
                visitor.visit(node.field(field), heap.field(node.address(), node.header(), field), () -> name);
            }
        }
    }

    private interface Visitor {
        void visit(@Nullable Node expected, long pointer, Supplier<String> name);
    }
}
