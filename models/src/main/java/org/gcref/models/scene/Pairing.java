package org.gcref.models.scene;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;

/** Pairs the reference's objects with the heap's as far as that goes. Unlike the judge, it goes on past a difference. */
final class Pairing {
    private final List<Scene.Root> roots;
    private final HeapScan heap;
    private final boolean duplicates;
    private final List<Item> items = new ArrayList<>();
    private final Map<Node, Item> byNode = new HashMap<>();
    private final Map<Long, Item> byAddress = new HashMap<>();

    /** One pointer: what it should lead to, and where it does lead if its holder could be read. */
    record Link(String label, @Nullable Item expected, OptionalLong actual, boolean differs) {}

    private Pairing(List<Scene.Root> roots, HeapScan heap, boolean duplicates) {
        this.roots = roots;
        this.heap = heap;
        this.duplicates = duplicates;
    }

    static Pairing of(List<Scene.Root> roots, HeapScan heap, boolean duplicates) {
        Pairing pairing = new Pairing(roots, heap, duplicates);
        pairing.findItems();
        // Equal objects first, so that a wrong pointer does not claim an object that a right one leads to.
        pairing.pair(true);
        pairing.pair(false);
        return pairing;
    }

    private void findItems() {
        roots.forEach(root -> reach(root.node(), node -> new Item(node, root.name())));
        for (int next = 0; next < items.size(); next++) {
            Item item = items.get(next);
            IntStream.range(0, item.fields())
                    .forEach(field -> reach(item.target(field), node -> new Item(node, item, field)));
        }
    }

    private void reach(@Nullable Node node, Function<Node, Item> maker) {
        if (node != null && !byNode.containsKey(node)) {
            Item item = maker.apply(node);
            byNode.put(node, item);
            items.add(item);
        }
    }

    private void pair(boolean onlyEqual) {
        Queue<Item> unscanned = new ArrayDeque<>();
        items.stream().filter(item -> item.address != Addresses.NULL).forEach(unscanned::add);
        Consumer<Link> follow = link -> {
            Item item = link.expected();
            long at = link.actual().orElse(Addresses.NULL);
            if (item != null
                    && item.address == Addresses.NULL
                    && heap.isObject(at)
                    && !byAddress.containsKey(at)
                    && (!onlyEqual || isEqual(item, at))) {
                item.address = at;
                byAddress.put(at, item);
                unscanned.add(item);
            }
        };
        rootLinks().forEachOrdered(follow);
        while (!unscanned.isEmpty()) {
            links(unscanned.remove()).forEachOrdered(follow);
        }
    }

    /** Breadth first. */
    List<Item> items() {
        return items;
    }

    @Nullable
    Item at(long address) {
        return byAddress.get(address);
    }

    Stream<Link> rootLinks() {
        return roots.stream().map(root -> link(root.name(), root.node(), OptionalLong.of(root.pointer())));
    }

    Stream<Link> links(Item item) {
        return IntStream.range(0, item.fields())
                .mapToObj(field -> link(item.label(field), item.target(field), pointer(item, field)));
    }

    private OptionalLong pointer(Item item, int field) {
        if (!hasShape(item, item.address)) {
            return OptionalLong.empty();
        }
        long place = item.address + item.node.size() - item.fields() + field;
        return OptionalLong.of(Header.isElided(heap.word(item.address), field) ? place : heap.word(place));
    }

    private Link link(String label, @Nullable Node node, OptionalLong pointer) {
        Item expected = node == null ? null : byNode.get(node);
        if (pointer.isEmpty()) {
            return new Link(label, expected, pointer, false);
        }
        long at = heap.resolve(pointer.getAsLong());
        if (expected == null) {
            return new Link(label, null, OptionalLong.of(at), at != Addresses.NULL);
        }
        boolean same = expected.address != Addresses.NULL
                && (at == expected.address
                        || (duplicates
                                && expected.node.kind() == Kind.IMMUTABLE
                                && heap.isObject(at)
                                && !byAddress.containsKey(at)
                                && isEqual(expected, at)));
        return new Link(label, expected, OptionalLong.of(at), !same);
    }

    private boolean hasShape(Item item, long address) {
        return Header.shape(heap.word(address)) == item.node.header();
    }

    /** The first data word that is not as the reference has it. */
    OptionalInt wrongDatum(Item item, long address) {
        return IntStream.range(0, hasShape(item, address) ? item.node.dataWords() : 0)
                .filter(word -> heap.word(address + 1 + word) != item.node.data(word))
                .findFirst();
    }

    /** Whether the object at an address has an item's shape and data. */
    boolean isEqual(Item item, long address) {
        boolean equal = address != item.differsAt
                && hasShape(item, address)
                && wrongDatum(item, address).isEmpty();
        item.differsAt = equal ? item.differsAt : address;
        return equal;
    }

    /** Whether an item has been found, and is itself wrong or holds a wrong pointer. */
    boolean isWrong(Item item) {
        return item.address != Addresses.NULL
                && (!isEqual(item, item.address) || links(item).anyMatch(Link::differs));
    }
}
