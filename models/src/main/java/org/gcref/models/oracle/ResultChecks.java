package org.gcref.models.oracle;

import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.MutatorState;
import org.gcref.models.oracle.state.RacingStores;
import org.gcref.reference.Node;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.qual.Address;

/** Compares what one mutator's operations return with the reference. The caller holds the oracle's lock. */
final class ResultChecks {
    private final OracleState oracle;

    private final MutatorState thread;

    ResultChecks(OracleState oracle, MutatorState thread) {
        this.oracle = oracle;
        this.thread = thread;
    }

    /** Checks a new object, and returns its node, at the address that the collector chose. */
    Node newObject(@Address int address, long words, Supplier<Node> model, Supplier<String> name) {
        RawHeap heap = oracle.heap();
        // The node is made only now, because the size of an object that should have been refused may be absurd.
        if (!heap.holds(address, words)) {
            throw Invariant.CONTENTS_PRESERVED.violated(
                    "new object " + name.get() + " was put at " + address + ", where the heap has no room for it");
        }
        Node node = model.get();
        String difference = heap.difference(node, address);
        for (int field = 0; difference == null && field < node.pointers(); field++) {
            long pointer = heap.field(address, heap.word(address), field);
            difference = oracle.updates().matches(node.field(field), pointer)
                    ? null
                    : "has the wrong pointer, " + pointer + ", in field " + field;
        }
        if (node.kind() == Kind.WEAK
                && !(oracle.updates().matches(node.weakKey(), heap.word(Header.weakKeyAddress(address)))
                        && oracle.updates().matches(node.weakValue(), heap.word(Header.weakValueAddress(address))))) {
            difference = "has the wrong key or value";
        }
        if (difference != null) {
            throw Invariant.CONTENTS_PRESERVED.violated("new object " + name.get() + " ("
                    + Header.describe(node.header()) + ") at " + address + " " + difference);
        }
        node.moveTo(address);
        oracle.allocated(node);
        return node;
    }

    /** Checks a load, and returns the write that it saw. */
    RacingStores.Write loaded(Node object, boolean isPointer, int index, long word) {
        RacingStores.Write write = explain(object, isPointer, index, word);
        if (write == null) {
            for (Node former : oracle.updates().formerMeanings(object, thread)) {
                write = write == null ? explain(former, isPointer, index, word) : write;
            }
        }
        if (write == null) {
            throw Invariant.READS_SEE_WRITES.violated("a load of " + (isPointer ? "field " : "data word ") + index
                    + " of " + oracle.roots().describe(object) + " gave " + word
                    + ", which it does not hold");
        }
        if (write.racesWith(thread)) {
            oracle.probe().racingLoad();
        }
        return write;
    }

    private RacingStores.@Nullable Write explain(Node node, boolean isPointer, int index, long word) {
        return index < (isPointer ? node.pointers() : node.dataWords())
                ? oracle.stores().explain(new RacingStores.Place(node, isPointer, index), thread, word)
                : null;
    }

    /** Whether this thread may still see a thunk where the reference has this object. */
    boolean mayLag(@Nullable Node node) {
        Node now = oracle.updates().settle(node);
        return now != null && !oracle.updates().formerMeanings(now, thread).isEmpty();
    }
}
