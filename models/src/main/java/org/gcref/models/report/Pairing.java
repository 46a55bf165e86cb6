package org.gcref.models.report;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.Snapshot;
import org.gcref.models.oracle.heap.HeapImage;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.ObjectPath;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.Node;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;
import org.gcref.spec.qual.Address;

/** Pairs the reference's objects with the heap's as far as that goes. Unlike the oracle, it goes on past a difference. */
final class Pairing {
    private final Snapshot snapshot;
    private final RawHeap heap;
    private final HeapImage image;
    private final Map<Node, ObjectPath> paths;
    private final Map<Long, ObjectPath> byAddress = new HashMap<>();
    private final Map<ObjectPath, Long> addresses = new HashMap<>();

    /** Where an object was last found different, so that many pointers to a large one cost one comparison. */
    private final Map<ObjectPath, Long> differsAt = new HashMap<>();

    /** One pointer: what it should lead to, and where it does lead if its holder could be read. */
    record Link(String label, @Nullable ObjectPath expected, OptionalLong actual, boolean differs) {}

    private Pairing(Snapshot snapshot, HeapImage image) {
        this.snapshot = snapshot;
        this.image = image;
        heap = snapshot.heap();
        paths = snapshot.roots().paths();
    }

    static Pairing of(Snapshot snapshot, HeapImage image) {
        Pairing pairing = new Pairing(snapshot, image);
        // Equal objects first, so that a wrong pointer does not claim an object that a right one leads to.
        pairing.pair(true);
        pairing.pair(false);
        return pairing;
    }

    private void pair(boolean onlyEqual) {
        Queue<ObjectPath> unscanned = new ArrayDeque<>();
        items().stream().filter(addresses::containsKey).forEach(unscanned::add);
        Consumer<Link> follow = link -> {
            ObjectPath item = link.expected();
            long at = link.actual().orElse(Addresses.NULL);
            if (item != null && !addresses.containsKey(item) && isUnclaimed(at) && (!onlyEqual || isEqual(item, at))) {
                addresses.put(item, at);
                byAddress.put(at, item);
                unscanned.add(item);
            }
        };
        rootLinks().forEachOrdered(follow);
        while (!unscanned.isEmpty()) {
            links(unscanned.remove()).forEachOrdered(follow);
        }
    }

    private boolean isUnclaimed(long address) {
        return Header.isObject(image.headerAt(address)) && !byAddress.containsKey(address);
    }

    /** Breadth first. */
    Collection<ObjectPath> items() {
        return paths.values();
    }

    String nameOf(ObjectPath item) {
        return snapshot.roots().label(item);
    }

    /** Null if it has not been found in the heap. */
    long addressOf(ObjectPath item) {
        return addresses.getOrDefault(item, (long) Addresses.NULL);
    }

    @Nullable
    ObjectPath at(long address) {
        return byAddress.get(address);
    }

    Stream<Link> rootLinks() {
        Roots roots = snapshot.roots();
        long[] pointers = roots.pointers();
        return IntStream.range(0, pointers.length)
                .mapToObj(root -> link(roots.nameOf(root), roots.nodes().get(root), OptionalLong.of(pointers[root])));
    }

    Stream<Link> links(ObjectPath item) {
        return item.fields().mapToObj(field -> link(ObjectPath.step(field), item.target(field), pointer(item, field)));
    }

    private OptionalLong pointer(ObjectPath item, int field) {
        @Address int object = heap.addressIn(addressOf(item));
        if (!heap.hasShape(item.node, object)) {
            return OptionalLong.empty();
        }
        return OptionalLong.of(
                field < 0
                        ? heap.word((long) object + ObjectPath.offsetOf(item.node, field))
                        : heap.field(object, heap.word(object), field));
    }

    private Link link(String label, @Nullable Node node, OptionalLong pointer) {
        ObjectPath expected = node == null ? null : paths.get(node);
        if (pointer.isEmpty()) {
            return new Link(label, expected, pointer, false);
        }
        long at = image.follow(pointer.getAsLong());
        boolean same = expected == null
                ? at == Addresses.NULL
                : addresses.containsKey(expected)
                        && (at == addressOf(expected)
                                || (snapshot.duplicates()
                                        && expected.node.kind() == Kind.IMMUTABLE
                                        && isUnclaimed(at)
                                        && isEqual(expected, at)));
        return new Link(label, expected, OptionalLong.of(at), !same);
    }

    /** Whether the object at an address has an item's shape and data. */
    boolean isEqual(ObjectPath item, long address) {
        boolean equal = address != differsAt.getOrDefault(item, 0L)
                && heap.hasShape(item.node, address)
                && heap.wrongDatum(item.node, address) < 0;
        if (!equal) {
            differsAt.put(item, address);
        }
        return equal;
    }

    /** Whether an item has been found, and is itself wrong or holds a wrong pointer. */
    boolean isWrong(ObjectPath item) {
        return addresses.containsKey(item)
                && (!isEqual(item, addressOf(item)) || links(item).anyMatch(Link::differs));
    }
}
