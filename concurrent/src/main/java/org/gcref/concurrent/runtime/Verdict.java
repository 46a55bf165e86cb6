package org.gcref.concurrent.runtime;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gcref.spec.machine.Words;

/** What a collection has decided about the {@link Mortals}. */
public final class Verdict {
    /** The verdict on no weak pointers and no finalisers. */
    static final Verdict NOTHING = new Verdict(List.of(), settled -> {});

    private final Fixed<Words> slots;
    private final Consumer<AddressTest> commit;

    Verdict(List<Words> slots, Consumer<AddressTest> commit) {
        this.slots = new Fixed<>(slots);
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
    public void commit(AddressTest settled) {
        commit.accept(settled);
    }
}
