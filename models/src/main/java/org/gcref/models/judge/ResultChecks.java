package org.gcref.models.judge;

import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.qual.Address;

/** Compares what one mutator's operations return with the reference. The caller holds the referee's lock. */
final class ResultChecks {
    private final Referee referee;

    /** The identity of the mutator, by which the racing stores and updates tell its own from the others'. */
    private final Object thread = new Object();

    ResultChecks(Referee referee) {
        this.referee = referee;
    }

    Object thread() {
        return thread;
    }

    /** Checks a new object, and returns its node, at the address that the collector chose. */
    Node newObject(@Address int address, long words, Supplier<Node> model, Supplier<String> name) {
        RawHeap heap = referee.heap();
        // The node is made only now, because the size of an object that should have been refused may be absurd.
        if (!heap.holds(address, words)) {
            throw Invariant.CONTENTS_PRESERVED.violated(
                    "new object " + name.get() + " was put at " + address + ", where the heap has no room for it");
        }
        Node node = model.get();
        String difference = GraphComparison.difference(heap, node, address);
        for (int field = 0; difference == null && field < node.pointers(); field++) {
            long pointer = heap.field(address, heap.word(address), field);
            difference = referee.updates().matches(node.field(field), pointer)
                    ? null
                    : "has the wrong pointer, " + pointer + ", in field " + field;
        }
        if (node.kind() == Kind.WEAK
                && !(referee.updates().matches(node.weakKey(), heap.word(Header.weakKeyAddress(address)))
                        && referee.updates().matches(node.weakValue(), heap.word(Header.weakValueAddress(address))))) {
            difference = "has the wrong key or value";
        }
        if (difference != null) {
            throw Invariant.CONTENTS_PRESERVED.violated("new object " + name.get() + " ("
                    + Header.describe(node.header()) + ") at " + address + " " + difference);
        }
        node.moveTo(address);
        referee.allocated(node);
        return node;
    }

    /** Checks a load, and returns the write that it saw. */
    RacingStores.Write loaded(Node object, boolean isPointer, int index, long word) {
        RacingStores.Write write = explain(object, isPointer, index, word);
        if (write == null) {
            for (Node former : referee.updates().formerMeanings(object, thread)) {
                write = write == null ? explain(former, isPointer, index, word) : write;
            }
        }
        if (write == null) {
            throw Invariant.READS_SEE_WRITES.violated("a load of " + (isPointer ? "field " : "data word ") + index
                    + " of " + referee.roots().describe(object) + " gave " + word
                    + ", which it does not hold");
        }
        if (write.racesWith(thread)) {
            referee.probe().racingLoad();
        }
        return write;
    }

    private RacingStores.@Nullable Write explain(Node node, boolean isPointer, int index, long word) {
        return index < (isPointer ? node.pointers() : node.dataWords())
                ? referee.stores().explain(new RacingStores.Place(node, isPointer, index), thread, word)
                : null;
    }

    /** Whether this thread may still see a thunk where the reference has this object. */
    boolean mayLag(@Nullable Node node) {
        Node now = referee.updates().settle(node);
        return now != null && !referee.updates().formerMeanings(now, thread).isEmpty();
    }
}
