package org.gcref.models.judge;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.Addresses;
import org.gcref.spec.Invariant;
import org.gcref.spec.qual.Address;

/** The sparks that are in some pool (SPARK-TAKEN-ONCE). Which pool, and in what order, is adopted at each stop. */
final class SparkCheck {
    private final RawHeap heap;
    private final RacingUpdates updates;

    /** Those that were in the pools at the last stop, in the order of the roots, and then those added since. */
    private List<Spark> sparks = new ArrayList<>();

    /** A spark, which is recorded before it is made, since a thief may have it before its maker returns. */
    static final class Spark {
        private final Node node;
        private boolean made;

        private Spark(Node node) {
            this.node = node;
        }

        void finish() {
            made = true;
        }
    }

    SparkCheck(RawHeap heap, RacingUpdates updates) {
        this.heap = heap;
        this.updates = updates;
    }

    Spark begin(Node node) {
        Spark spark = new Spark(node);
        sparks.add(spark);
        return spark;
    }

    /** Checks what a mutator has taken, and returns its node. Only one that is {@code alone} must find a spark if there is any. */
    @Nullable
    Node taken(@Address int pointer, boolean alone) {
        if (pointer == Addresses.NULL) {
            if (alone && !sparks.isEmpty()) {
                throw Invariant.SPARK_TAKEN_ONCE.violated("no spark was found, though there are " + sparks.size());
            }
            return null;
        }
        OwnerCheck.checkSpark(heap, pointer);
        int found = -1;
        // From both ends, where pops and steals take them.
        for (int step = 0; step < sparks.size() && (found < 0 || !sparks.get(found).made); step++) {
            int index = step % 2 == 0 ? sparks.size() - 1 - step / 2 : step / 2;
            found = updates.matches(sparks.get(index).node, pointer) ? index : found;
        }
        if (found < 0) {
            throw Invariant.SPARK_TAKEN_ONCE.violated("the spark " + pointer + " was taken, but is in no pool");
        }
        return sparks.remove(found).node;
    }

    /** Compares the pools with the sparks while the world is stopped, and takes on their order. */
    void adopt() {
        Map<Node, Deque<Spark>> byNode = new HashMap<>();
        Map<Integer, Node> byAddress = new HashMap<>(heap.duplicatesByAddress());
        List<Spark> unmade = new ArrayList<>();
        for (Spark spark : sparks) {
            Node node = Node.resolve(spark.node);
            (spark.made ? byNode.computeIfAbsent(node, absent -> new ArrayDeque<>()) : unmade).add(spark);
            byAddress.put(node.address(), node);
        }
        List<Spark> ordered = new ArrayList<>();
        for (long pointer : heap.view().sparks()) {
            Node node = byAddress.get(heap.resolve(pointer));
            Spark spark = node == null
                    ? null
                    : byNode.getOrDefault(node, new ArrayDeque<>()).poll();
            if (spark == null) {
                throw Invariant.SPARK_TAKEN_ONCE.violated(
                        "a pool holds " + pointer + ", which is no spark that is still to be taken");
            }
            ordered.add(spark);
        }
        if (ordered.size() + unmade.size() < sparks.size()) {
            throw Invariant.SPARK_TAKEN_ONCE.violated("the pools hold " + ordered.size() + " sparks, but "
                    + (sparks.size() - unmade.size()) + " are still to be taken");
        }
        ordered.addAll(unmade);
        sparks = ordered;
    }

    /** The sparks as roots. */
    Roots.Table table() {
        List<@Nullable Node> nodes = new ArrayList<>();
        sparks.stream().filter(spark -> spark.made).forEach(spark -> nodes.add(Node.resolve(spark.node)));
        return new Roots.Table(
                index -> "<spark " + (index + 1) + ">", nodes, () -> heap.view().sparks());
    }
}
