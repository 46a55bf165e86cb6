package org.gcref.concurrent.runtime.weak;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gcref.concurrent.memory.AddressPredicate;
import org.gcref.concurrent.util.ImmutableList;
import org.gcref.spec.machine.Words;

/** The references, finalisers and hashes that outlive a collection, as slots for the collector to trace. */
public final class RetainedReferences {
    /** What is retained of no weak pointers and no finalisers. */
    static final RetainedReferences NOTHING = new RetainedReferences(List.of(), settled -> {});

    private final ImmutableList<Words> slots;
    private final Consumer<AddressPredicate> commit;

    RetainedReferences(List<Words> slots, Consumer<AddressPredicate> commit) {
        this.slots = new ImmutableList<>(slots);
        this.commit = commit;
    }

    /** More roots: all that must survive among them. The collector traces and updates these as it does any others. */
    public List<Words> slots() {
        return slots.list();
    }

    /** Some roots, followed by these. */
    public List<Words> after(List<Words> roots) {
        return Stream.concat(roots.stream(), slots().stream()).toList();
    }

    /**
     * Writes the slots back, once every survivor is in its final place.
     *
     * @param settled whether only a full collection can move or free an object
     */
    public void commit(AddressPredicate settled) {
        commit.accept(settled);
    }
}
