package org.gcref.reference;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Who lives and who dies in a full collection, where there are weak pointers and finalisers.
 *
 * <p>An object is <em>alive</em> if the roots reach it. A path may go from a weak pointer to its value only if the key
 * is alive, and never to the key. An object that is not alive is still <em>kept</em> if such a path leads to it from an
 * object with a finaliser. Being kept makes no key alive, so weak pointers are cleared before any finaliser can see the
 * object, and phantom references only after.
 *
 * <p>A reference that <em>holds</em> is an ordinary pointer to its key and its value. A soft one does, until a collection
 * chooses to treat it as weak.
 */
public final class WeakReachability {
    /** The usual choice of the references that hold. */
    public static final Predicate<Node> SOFT = reference -> reference.strength() == Strength.SOFT;

    private final Set<Node> alive = new HashSet<>();
    private final Set<Node> kept = new LinkedHashSet<>();
    private final Predicate<Node> holds;

    public WeakReachability(
            List<? extends @Nullable Node> roots,
            List<? extends @Nullable Node> withFinalisers,
            Predicate<Node> holds) {
        this.holds = holds;
        reach(roots, alive, kept, holds, true);
        reach(withFinalisers, alive, kept, holds, false);
    }

    public boolean isAlive(Node object) {
        return alive.contains(Node.resolve(object));
    }

    /** Whether this is a reference that the collection clears. */
    public boolean isDoomed(Node object) {
        Node key = object.weakKey();
        return key != null && !holds.test(object) && hasLost(object.strength(), key);
    }

    /** Whether a key is too far gone for a reference of some strength. */
    public boolean hasLost(Strength strength, Node key) {
        return !(strength == Strength.PHANTOM ? kept : alive).contains(key);
    }

    /** The objects that survive, alive or not. */
    public List<Node> kept() {
        return new ArrayList<>(kept);
    }

    /** Keeps what these lead to, and if that {@code gives} life, counts it as alive. */
    private static void reach(
            List<? extends @Nullable Node> from,
            Set<Node> alive,
            Set<Node> kept,
            Predicate<Node> holds,
            boolean gives) {
        Deque<Node> pending = new ArrayDeque<>();
        Consumer<@Nullable Node> find = pointer -> {
            Node node = Node.resolve(pointer);
            if (node != null && kept.add(node)) {
                pending.add(node);
            }
        };
        // For each key that is not known to be alive, the weak pointers that wait for it.
        Map<Node, List<Node>> waiting = new HashMap<>();
        from.forEach(find);
        for (Node node = pending.poll(); node != null; node = pending.poll()) {
            if (gives) {
                alive.add(node);
                waiting.getOrDefault(node, List.of()).forEach(weak -> find.accept(weak.weakValue()));
            }
            Node key = node.weakKey();
            if (key != null && holds.test(node)) {
                find.accept(key);
                find.accept(node.weakValue());
            } else if (key != null && alive.contains(key)) {
                find.accept(node.weakValue());
            } else if (key != null) {
                waiting.computeIfAbsent(key, absent -> new ArrayList<>()).add(node);
            }
            for (int field = 0; field < node.pointers(); field++) {
                find.accept(node.field(field));
            }
        }
    }
}
