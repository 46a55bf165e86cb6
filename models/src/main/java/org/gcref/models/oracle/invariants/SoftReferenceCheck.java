package org.gcref.models.oracle.invariants;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.Node;
import org.gcref.reference.Strength;
import org.gcref.reference.WeakReachability;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Invariant;
import org.gcref.spec.qual.Address;

/** Soft references. A collection may clear any whose object nothing stronger keeps, and all else follows from its choice. */
public record SoftReferenceCheck(RawHeap heap, Guarantees guarantees, WeakReferenceCheck references) {
    private static boolean mayGo(Node node, WeakReachability withoutSoft) {
        return node.strength() == Strength.SOFT && withoutSoft.isDoomed(node);
    }

    /** One that has not been cleared, though nothing stronger keeps its object. */
    public Optional<Node> clearable(Roots roots) {
        if (!references.anySoft()) {
            return Optional.empty();
        }
        WeakReachability withoutSoft = references.reachability(roots, false);
        return withoutSoft.kept().stream()
                .filter(node -> mayGo(node, withoutSoft))
                .findFirst();
    }

    /** SOFT-CLEARED-FIRST, as an allocation fails. */
    public void checkAllCleared(Roots roots) {
        clearable(roots).ifPresent(reference -> {
            throw Invariant.SOFT_CLEARED_FIRST.violated("memory was refused, though the soft reference "
                    + roots.pathTo(reference) + " has not been cleared, and nothing stronger keeps its object");
        });
    }

    /**
     * Learns the choice of a collection that has just ended, by a walk that leaves the nodes at their old addresses. Whatever
     * else that finds cleared or queued must be dead without the soft references that went.
     *
     * @param live the objects from before the collection
     * @param after the roots, once the queue of finalisers has been adopted
     */
    public void adopt(Roots before, List<Node> live, Supplier<Roots> after) {
        WeakReachability withoutSoft = references.reachability(before, false);
        if (live.stream().noneMatch(node -> mayGo(node, withoutSoft))) {
            return;
        }
        List<Node> queued = references.adoptQueue();
        @Address int[] addresses = new @Address int[live.size()];
        Map<Node, Node> keys = new LinkedHashMap<>();
        for (int index = 0; index < addresses.length; index++) {
            Node node = live.get(index);
            Node key = node.weakKey();
            addresses[index] = node.address();
            if (key != null) {
                keys.put(node, key);
            }
        }
        GraphComparison.walk(heap, after.get(), guarantees, node -> true, withoutSoft::isDoomed);
        for (int index = 0; index < addresses.length; index++) {
            live.get(index).moveTo(addresses[index]);
        }
        WeakReachability chosen = references.reachability(before, true);
        keys.forEach((reference, key) -> {
            if (reference.weakKey() == null && !chosen.hasLost(reference.strength(), key)) {
                throw WeakReferenceCheck.clearedEarly(reference, before);
            }
        });
        WeakReferenceCheck.checkDead(queued, chosen, before);
    }
}
