package org.gcref.models.oracle.invariants;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.RacingUpdates;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.Node;
import org.gcref.spec.Addresses;
import org.gcref.spec.Invariant;
import org.gcref.spec.qual.Address;

/** The sparks that are in some pool (SPARK-TAKEN-ONCE). Which pool, and in what order, is adopted at each stop. */
public final class SparkCheck {
    private final RawHeap heap;
    private final RacingUpdates updates;

    /** Those that were in the pools at the last stop, in the order of the roots, and then those made since. */
    private List<Node> made = new ArrayList<>();

    /** Those that a thread is making, and those among them that a thief has had before their makers returned. */
    private final List<Node> making = new ArrayList<>();

    private final List<Node> takenEarly = new ArrayList<>();

    public SparkCheck(RawHeap heap, RacingUpdates updates) {
        this.heap = heap;
        this.updates = updates;
    }

    public void begin(Node spark) {
        making.add(spark);
    }

    /** If several threads are sparking one object, nobody knows whose was taken early, so it is the first to finish. */
    public void finish(Node spark) {
        making.remove(spark);
        takenEarly.stream()
                .filter(other -> updates.same(other, spark))
                .findFirst()
                .ifPresentOrElse(takenEarly::remove, () -> made.add(spark));
    }

    /**
     * Checks what a mutator has taken, and returns its node. Only one that is {@code alone} must find a spark if there
     * is any.
     */
    public @Nullable Node taken(@Address int pointer, boolean alone) {
        if (pointer == Addresses.NULL) {
            if (alone && !made.isEmpty()) {
                throw Invariant.SPARK_TAKEN_ONCE.violated("no spark was found, though there are " + made.size());
            }
            return null;
        }
        OwnershipCheck.checkSpark(heap, pointer);
        Predicate<Node> matches = spark -> updates.matches(spark, pointer);
        // From both ends, where pops and steals take them.
        for (int step = 0; step < made.size(); step++) {
            int index = step % 2 == 0 ? made.size() - 1 - step / 2 : step / 2;
            if (matches.test(made.get(index))) {
                return made.remove(index);
            }
        }
        long early = takenEarly.stream().filter(matches).count();
        Node spark = making.stream()
                .filter(matches)
                .skip(early)
                .findFirst()
                .orElseThrow(() ->
                        Invariant.SPARK_TAKEN_ONCE.violated("the spark " + pointer + " was taken, but is in no pool"));
        takenEarly.add(spark);
        return spark;
    }

    /** Compares the pools with the sparks while the world is stopped, and takes on their order. */
    public void adopt() {
        Map<Node, Integer> counts = new HashMap<>();
        Map<Integer, Node> byAddress = new HashMap<>(made.isEmpty() ? Map.of() : heap.duplicatesByAddress());
        for (Node spark : made) {
            Node node = Node.resolve(spark);
            counts.merge(node, 1, Integer::sum);
            byAddress.put(node.address(), node);
        }
        List<Node> ordered = new ArrayList<>();
        for (long pointer : heap.view().sparks()) {
            Node node = byAddress.get(heap.resolve(pointer));
            if (node == null || counts.getOrDefault(node, 0) == 0) {
                throw Invariant.SPARK_TAKEN_ONCE.violated(
                        "a pool holds " + pointer + ", which is no spark that is still to be taken");
            }
            counts.merge(node, -1, Integer::sum);
            ordered.add(node);
        }
        if (ordered.size() < made.size()) {
            throw Invariant.SPARK_TAKEN_ONCE.violated(
                    "the pools hold " + ordered.size() + " sparks, but " + made.size() + " are still to be taken");
        }
        made = ordered;
    }

    /** The sparks as roots. */
    public Roots.Table table() {
        List<@Nullable Node> nodes = new ArrayList<>();
        made.forEach(spark -> nodes.add(Node.resolve(spark)));
        return new Roots.Table(
                index -> "<spark " + (index + 1) + ">", nodes, () -> heap.view().sparks());
    }
}
