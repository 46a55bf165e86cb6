package org.gcref.reference;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Guarantees;

/** What is live: the objects that the roots stand for, and those that a live object's fields stand for. A
 * weak pointer holds its key and its value until a collection clears it, as {@link WeakReachability} says. */
public final class Liveness {
    private Liveness() {}

    /** The live objects, in breadth-first order. An updated thunk is never among them. */
    public static List<Node> live(List<? extends @Nullable Node> roots) {
        return trace(roots, node -> true, false, true);
    }

    /** What these objects count as against a collector's share of a heap. */
    public static long charge(Collection<Node> objects, Guarantees guarantees, int heapWords) {
        long words = 0;
        for (Node object : objects) {
            words += guarantees.charge(object.size(), heapWords);
        }
        return words;
    }

    /**
     * The objects that the roots reach without leaving the {@code condemned} ones, in the order of finding them.
     *
     * @param tailFirst whether finding an object finds its tail next
     * @param throughWeak whether a weak pointer leads on */
    static List<Node> trace(
            List<? extends @Nullable Node> roots, Predicate<Node> condemned, boolean tailFirst, boolean throughWeak) {
        List<Node> found = new ArrayList<>();
        NodeSet seen = new NodeSet();
        Consumer<@Nullable Node> find = pointer -> {
            Node node = Node.resolve(pointer);
            while (node != null && condemned.test(node) && seen.add(node)) {
                found.add(node);
                node = tailFirst ? node.tail() : null;
            }
        };
        roots.forEach(find);
        for (int next = 0; next < found.size(); next++) {
            Node node = found.get(next);
            for (int field = 0; field < node.pointers(); field++) {
                find.accept(node.field(field));
            }
            if (throughWeak) {
                find.accept(node.weakKey());
                find.accept(node.weakValue());
            }
        }
        return found;
    }
}
