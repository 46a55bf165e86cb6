package org.gcref.models.oracle.invariants;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.RacingUpdates;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.Node;
import org.gcref.reference.WeakReachability;
import org.gcref.spec.Addresses;
import org.gcref.spec.Entry;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.qual.Address;

/**
 * Weak pointers and finalisers. An exact collection must do just what {@link WeakReachability} says. Any other may do less,
 * and what it has done is checked to be among that, and adopted.
 */
public final class WeakReferenceCheck {
    private final RawHeap heap;
    private final RacingUpdates updates;

    /** The objects with finalisers, and those in the queue, by tag. At a stop they are in the collector's order. */
    private final Map<Long, Node> registered = new LinkedHashMap<>();

    private final Map<Long, Node> queued = new LinkedHashMap<>();
    private long lastTag;
    private boolean anyWeak;

    public WeakReferenceCheck(RawHeap heap, RacingUpdates updates) {
        this.heap = heap;
        this.updates = updates;
    }

    public void allocated(Node node) {
        anyWeak |= node.kind() == Kind.WEAK;
    }

    /** Whether more may survive a collection than the roots reach by ordinary pointers. */
    public boolean matters() {
        return anyWeak || !registered.isEmpty();
    }

    /** A tag that no other finaliser has, and that uses all 64 bits. */
    public long newTag() {
        return ++lastTag * 0x9E37_79B9_7F4A_7C15L;
    }

    public void register(long tag, Node object) {
        registered.put(tag, object);
    }

    /** Checks what a mutator has taken from the queue, and returns its node. */
    public @Nullable Node taken(long tag, @Address int pointer, boolean alone) {
        if (pointer == Addresses.NULL) {
            if (alone && !queued.isEmpty()) {
                throw Invariant.FINALISED_ONCE.violated("the queue gave nothing, though it has " + queued.size());
            }
            return null;
        }
        Node object = queued.remove(tag);
        if (object == null || !updates.matches(object, pointer)) {
            throw Invariant.FINALISED_ONCE.violated(
                    "the queue gave " + pointer + " with tag " + tag + ", which is not in it");
        }
        return object;
    }

    /** Compares the collector's lists with these while the world is stopped, and takes on their order. */
    public void adopt() {
        NumberedEntries.adopt(registered, heap.view().finalisers(), Invariant.FINALISED_ONCE, "finaliser");
        NumberedEntries.adopt(queued, heap.view().finalised(), Invariant.FINALISED_ONCE, "queued finaliser");
    }

    public Roots.Table queue() {
        return NumberedEntries.table(queued, "finalised", () -> heap.view().finalised());
    }

    public Roots.Table finalisers() {
        return NumberedEntries.table(registered, "finaliser", () -> heap.view().finalisers());
    }

    /**
     * Adopts what a collection has queued, and returns one thing that it has left for later, if any.
     *
     * @param live the objects from before the collection, whose weak pointers are cleared here if it is {@code exact}
     */
    public Optional<String> collected(WeakReachability reachability, List<Node> live, Roots roots, boolean exact) {
        for (Entry entry : heap.view().finalised()) {
            Node object = registered.get(entry.number());
            if (object != null && reachability.isAlive(object)) {
                throw Invariant.FINALISED_ONCE.violated(roots.describe(object) + " is alive, and has been queued");
            }
            if (object != null) {
                registered.remove(entry.number());
                queued.put(entry.number(), object);
            }
        }
        adopt();
        Optional<String> overdue = registered.values().stream()
                .filter(object -> !reachability.isAlive(object))
                .findFirst()
                .map(object -> roots.describe(object) + " is dead, and has not been queued");
        if (exact && overdue.isPresent()) {
            throw Invariant.FINALISED_ONCE.violated(overdue.get());
        }
        live.stream().filter(node -> exact && reachability.isDoomed(node)).forEach(Node::clear);
        return overdue;
    }

    /**
     * After the walk has adopted the weak pointers: none may lead to a key that has just been queued. Returns one that
     * could have been cleared and was not, if any.
     */
    public Optional<String> checkUncleared(WeakReachability reachability, List<Node> live, Roots roots) {
        List<Node> doomed = live.stream().filter(reachability::isDoomed).toList();
        Set<Node> dead = new HashSet<>(doomed.isEmpty() ? List.of() : queued.values());
        for (Node weak : doomed) {
            Node key = weak.weakKey();
            if (key != null && dead.contains(key)) {
                throw Invariant.WEAK_CLEARED_WHEN_DEAD.violated(
                        roots.describe(weak) + " has not been cleared, though its key has been queued for finalising");
            }
        }
        return doomed.stream()
                .findFirst()
                .map(weak -> roots.describe(weak) + " has a dead key, and has not been cleared");
    }
}
