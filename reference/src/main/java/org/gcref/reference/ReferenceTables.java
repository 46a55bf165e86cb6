package org.gcref.reference;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Entry;
import org.gcref.spec.MisuseException;

/** The pointers that a {@link ReferenceHeap} keeps outside its objects and its mutators' slots. */
final class ReferenceTables {
    /** The spark pools, in the order of their first sparks. Each has its newest last. */
    private final Map<ReferenceMutator, Deque<Node>> pools = new LinkedHashMap<>();

    private final Map<Long, Node> stable = new LinkedHashMap<>();
    private final List<Numbered> finalisers = new ArrayList<>();
    private final Deque<Numbered> finalised = new ArrayDeque<>();
    private final IdentityHashes hashes = new IdentityHashes();
    private long lastHandle;

    record Numbered(long number, Node object) {
        Entry entry() {
            return new Entry(number, ReferenceHeap.addressOf(object));
        }
    }

    void spark(ReferenceMutator maker, Node spark) {
        pools.computeIfAbsent(maker, absent -> new ArrayDeque<>()).addLast(spark);
    }

    @Nullable
    Node takeSpark(ReferenceMutator taker) {
        Node spark = pools.getOrDefault(taker, new ArrayDeque<>()).pollLast();
        for (Deque<Node> pool : pools.values()) {
            spark = spark != null ? spark : pool.pollFirst();
        }
        return spark;
    }

    long makeStable(Node object) {
        stable.put(++lastHandle, object);
        return lastHandle;
    }

    Node lookUpStable(long handle) {
        Node object = stable.get(handle);
        if (object == null) {
            throw new MisuseException(handle + " is no stable pointer, or has been freed");
        }
        return object;
    }

    void freeStable(long handle) {
        lookUpStable(handle);
        stable.remove(handle);
    }

    long hash(Node object) {
        return hashes.of(object, object.address());
    }

    void addFinaliser(Node object, long tag) {
        finalisers.add(new Numbered(tag, object));
    }

    @Nullable
    Numbered takeFinalised() {
        return finalised.poll();
    }

    /** The roots among these, in their order. */
    List<Node> roots() {
        List<Node> roots = new ArrayList<>();
        pools.values().forEach(roots::addAll);
        roots.addAll(stable.values());
        finalised.forEach(queued -> roots.add(queued.object()));
        return roots;
    }

    List<Node> withFinalisers() {
        return finalisers.stream().map(Numbered::object).toList();
    }

    void queueTheDead(WeakReachability reachability) {
        finalisers.stream()
                .filter(entry -> !reachability.isAlive(entry.object()))
                .forEach(finalised::add);
        finalisers.removeIf(entry -> !reachability.isAlive(entry.object()));
    }

    long[] sparks() {
        return pools.values().stream()
                .flatMap(Deque::stream)
                .mapToLong(ReferenceHeap::addressOf)
                .toArray();
    }

    List<Entry> stablePointers() {
        List<Entry> entries = new ArrayList<>();
        stable.forEach((handle, object) -> entries.add(new Numbered(handle, object).entry()));
        return entries;
    }

    List<Entry> finalisers() {
        return finalisers.stream().map(Numbered::entry).toList();
    }

    List<Entry> finalised() {
        return finalised.stream().map(Numbered::entry).toList();
    }
}
