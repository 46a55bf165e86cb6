package org.gcref.models.oracle.invariants;

import java.util.ArrayList;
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
import org.gcref.reference.Strength;
import org.gcref.reference.WeakReachability;
import org.gcref.spec.Addresses;
import org.gcref.spec.Entry;
import org.gcref.spec.Invariant;
import org.gcref.spec.InvariantViolation;
import org.gcref.spec.Kind;
import org.gcref.spec.qual.Address;

/**
 * Weak pointers and finalisers. An exact collection must do just what {@link WeakReachability} says. Any other may do less,
 * and what it has done is checked to be among that, and adopted.
 */
public final class WeakReferenceCheck {
    private final RawHeap heap;
    private final RacingUpdates updates;
    private final boolean duplicates;

    /** The objects with finalisers, and those in the queue, by tag. At a stop they are in the collector's order. */
    private final Map<Long, Node> registered = new LinkedHashMap<>();

    private final Map<Long, Node> queued = new LinkedHashMap<>();
    private long lastTag;
    private boolean anyWeak;
    private boolean anySoft;

    public WeakReferenceCheck(RawHeap heap, RacingUpdates updates, boolean duplicates) {
        this.duplicates = duplicates;
        this.heap = heap;
        this.updates = updates;
    }

    public void allocated(Node node) {
        anyWeak |= node.kind() == Kind.WEAK;
        anySoft |= node.strength() == Strength.SOFT;
    }

    public boolean anySoft() {
        return anySoft;
    }

    /** What is alive from some roots, with the soft references holding their objects or not. */
    public WeakReachability reachability(Roots roots, boolean softHolds) {
        return new WeakReachability(roots.strong(), roots.finalisable(), reference -> {
            Node key = reference.weakKey();
            return (softHolds && WeakReachability.SOFT.test(reference))
                    || (duplicates && key != null && key.kind() == Kind.IMMUTABLE);
        });
    }

    static InvariantViolation notCleared(Node reference, Roots roots) {
        return (reference.strength() == Strength.PHANTOM
                        ? Invariant.PHANTOM_CLEARED_LAST
                        : Invariant.WEAK_CLEARED_WHEN_DEAD)
                .violated(roots.describe(reference) + " has a dead key, and has not been cleared");
    }

    static InvariantViolation clearedEarly(Node reference, Roots roots) {
        return reference.strength() == Strength.PHANTOM
                ? Invariant.PHANTOM_CLEARED_LAST.violated("the phantom reference " + roots.pathTo(reference)
                        + " has been cleared, though its object is kept")
                : Invariant.WEAK_KEPT_WHILE_ALIVE.violated(
                        roots.describe(reference) + " has been cleared, though its key is alive");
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
        checkDead(adoptQueue(), reachability, roots);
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

    /** Returns the objects that a collection has just queued. */
    List<Node> adoptQueue() {
        List<Node> added = new ArrayList<>();
        for (Entry entry : heap.view().finalised()) {
            Node object = registered.remove(entry.number());
            if (object != null) {
                queued.put(entry.number(), object);
                added.add(object);
            }
        }
        adopt();
        return added;
    }

    static void checkDead(List<Node> queued, WeakReachability reachability, Roots roots) {
        for (Node object : queued) {
            if (reachability.isAlive(object)) {
                throw Invariant.FINALISED_ONCE.violated(roots.describe(object) + " is alive, and has been queued");
            }
        }
    }
}
