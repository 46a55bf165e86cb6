package org.gcref.models.machine.explore;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The accesses of a run so far, in the order in which they were added, with what each reads and the order of the stores. */
final class ExecutionGraph {
    /** Stands for no node, and for the value that a word had before its first store here. */
    static final long NONE = 0;

    final List<Node> nodes;

    /** The stores to all words. Only the order of those to one word means anything. */
    private final List<Node> stores;

    /**
     * A step, or its store. A step has a node under its id unless it only stores, and its store has one under the
     * complement of that.
     *
     * @param previous the node before it in its thread
     * @param source the store that it reads, which for an update's store is the one that it must follow; or for a join
     *     the other thread's last node
     * @param floor the last store to its word that its thread knows of
     * @param value what it reads, or else stores
     */
    record Node(
            long id, boolean isStore, Access access, long word, long previous, long source, long floor, long value) {
        boolean isRead() {
            return !isStore && access.reads();
        }

        boolean isUpdate() {
            return access.reads() && (isStore || access.writesAfter(value));
        }

        Node reading(long store, long read) {
            return new Node(id, false, access, word, previous, store, floor, read);
        }

        /** The store of an update. */
        Node store() {
            return new Node(
                    ~id, true, access, word, id, source, floor, access.change().applyAsLong(value));
        }
    }

    ExecutionGraph() {
        this(List.of(), List.of());
    }

    private ExecutionGraph(List<Node> nodes, List<Node> stores) {
        this.nodes = new ArrayList<>(nodes);
        this.stores = new ArrayList<>(stores);
    }

    ExecutionGraph copy() {
        return new ExecutionGraph(nodes, stores);
    }

    /** Adds a store directly after another. */
    ExecutionGraph add(Node store, long after) {
        nodes.add(store);
        stores.add(indexOf(stores, after) + 1, store);
        return this;
    }

    ExecutionGraph add(Node node) {
        nodes.add(node);
        return this;
    }

    private static int indexOf(List<Node> list, long id) {
        int index = id == NONE ? -1 : list.size() - 1;
        while (index >= 0 && list.get(index).id() != id) {
            index--;
        }
        return index;
    }

    /** The stores to the same word that come before one, the nearest first. */
    List<Long> before(Node store) {
        List<Long> earlier = new ArrayList<>();
        for (int index = indexOf(stores, store.id()) - 1; index >= 0; index--) {
            if (stores.get(index).word() == store.word()) {
                earlier.add(stores.get(index).id());
            }
        }
        earlier.add(NONE);
        return earlier;
    }

    /** The stores that a new one can directly follow, if it must come after its own floor and another. */
    List<Long> places(Node store, long floor) {
        List<Long> places = new ArrayList<>();
        boolean beforeUpdate = false;
        for (int index = stores.size() - 1; index >= -1; index--) {
            if (index < 0 || stores.get(index).word() == store.word()) {
                long id = index < 0 ? NONE : stores.get(index).id();
                if (!beforeUpdate && (!store.isUpdate() || id == store.source())) {
                    places.add(id);
                }
                if (id == floor || id == store.floor()) {
                    break;
                }
                beforeUpdate = index >= 0 && stores.get(index).isUpdate();
            }
        }
        return places;
    }

    /** The store of an update whose read is here without it, if there is one. */
    Optional<Node> missingStore() {
        Set<Long> present = stores.stream().map(Node::id).collect(Collectors.toSet());
        return nodes.stream()
                .filter(node -> node.isRead() && node.isUpdate() && !present.contains(~node.id()))
                .findFirst()
                .map(Node::store);
    }

    /** The nodes that a new one depends on, through program order and what they read. */
    Set<Long> prefix(Node last) {
        Map<Long, Node> byId = nodes.stream().collect(Collectors.toMap(Node::id, node -> node));
        Set<Long> prefix = new HashSet<>();
        Deque<Long> pending = new ArrayDeque<>(List.of(last.previous()));
        while (!pending.isEmpty()) {
            Node node = byId.get(pending.pop());
            if (node != null && prefix.add(node.id())) {
                pending.addAll(List.of(node.previous(), node.source()));
            }
        }
        return prefix;
    }

    /**
     * What is left when the read at an index takes a new store: the nodes up to it, and the store's prefix. There is
     * nothing if one of those reads a store that would go. The caller adds the new one.
     */
    Optional<ExecutionGraph> revisit(int read, Node store, Set<Long> prefix) {
        Set<Long> kept = new HashSet<>(prefix);
        nodes.subList(0, read + 1).forEach(node -> kept.add(node.id()));
        if (nodes.subList(0, read).stream().anyMatch(node -> node.source() != NONE && !kept.contains(node.source()))) {
            return Optional.empty();
        }
        ExecutionGraph left = copy();
        left.nodes.set(read, nodes.get(read).reading(store.id(), store.value()));
        left.nodes.removeIf(node -> !kept.contains(node.id()));
        left.stores.removeIf(node -> !kept.contains(node.id()));
        return Optional.of(left);
    }

    /** A digest of it all. The order of the nodes counts only up to an index. */
    long digest(int ordered) {
        long digest = 0;
        for (int index = 0; index < nodes.size(); index++) {
            long own = Digest.mix(nodes.get(index).id(), nodes.get(index).source());
            digest = index <= ordered ? Digest.mix(digest, own) : digest + own;
        }
        Map<Long, Long> last = new HashMap<>();
        for (Node store : stores) {
            digest += Digest.mix(last.getOrDefault(store.word(), NONE), ~store.id());
            last.put(store.word(), store.id());
        }
        return digest;
    }
}
