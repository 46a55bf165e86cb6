package org.gcref.concurrent.collectors.appel;

import java.util.List;
import java.util.Optional;
import org.gcref.concurrent.memory.AddressPredicate;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.policy.compact.Compactor;
import org.gcref.concurrent.policy.copy.BreadthFirstCopier;
import org.gcref.concurrent.runtime.roots.RootSet;
import org.gcref.concurrent.runtime.weak.RetainedReferences;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Layout;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/** Collects the old generation, which is all there is once the nursery has been emptied. */
final class MajorCollection {
    private final Machine machine;
    private final HeapMemory memory;
    private final Compactor compactor;
    private final boolean optimistic;

    /** Where the old generation now ends, and the order of its objects. */
    record Result(@Address int end, Layout layout) {}

    MajorCollection(Machine machine, HeapMemory memory, Settings settings, boolean optimistic) {
        this.machine = machine;
        this.memory = memory;
        this.optimistic = optimistic;
        compactor = Compactor.create(machine, memory, settings);
    }

    Result collect(RootSet roots, @Address int oldEnd) {
        if (!optimistic) {
            return new Result(compactor.compact(roots, Addresses.BASE, oldEnd), Layout.SLIDING);
        }
        // Nobody knows yet whether the survivors fit above the old generation.
        BreadthFirstCopier copier = new BreadthFirstCopier(
                machine,
                memory,
                new Region(Addresses.BASE, oldEnd, Region.Use.OBJECTS),
                new Region(oldEnd, memory.end(), Region.Use.FREE));
        List<Words> slots = roots.all();
        @Address int firstEnd = copier.copy(slots);
        Optional<RetainedReferences> retained =
                copier.ranOutOfRoom() ? Optional.empty() : Optional.of(roots.process(Scope.FULL, copier::hasTraced));
        @Address
        int copiesEnd = retained.isPresent() ? copier.copy(retained.get().slots()) : firstEnd;
        if (retained.isEmpty() || copier.ranOutOfRoom()) {
            // Copies, scavenged or not, now follow the originals, and a copied original leads to its copy. That is a
            // whole graph, with some indirections, which the compactor takes as it is.
            machine.announce(copiesEnd > oldEnd ? "appel.abandoned" : "appel.abandoned-at-once");
            return new Result(
                    compactor.compact(
                            slots,
                            traced -> retained.orElseGet(() -> roots.process(Scope.FULL, traced)),
                            Addresses.BASE,
                            copiesEnd),
                    Layout.ABANDONED_COPY);
        }
        machine.announce("appel.copied");
        @Address int end = moveDown(retained.get().after(slots), oldEnd, copiesEnd);
        retained.get().commit(AddressPredicate.ALWAYS);
        return new Result(end, Layout.BREADTH_FIRST);
    }

    /**
     * Moves the copies to the bottom of the heap. They point only to each other, so every pointer falls equally far.
     */
    private @Address int moveDown(List<Words> roots, @Address int start, @Address int end) {
        int fall = start - Addresses.BASE;
        for (Words slots : roots) {
            for (int slot = 0; slot < slots.length(); slot++) {
                slots.set(slot, lowered(slots.getPointer(slot), fall));
            }
        }
        @Address int newEnd = Addresses.plus(end, -fall);
        memory.copy(start, Addresses.BASE, end - start);
        memory.discard(newEnd, end);
        for (@Address int at = Addresses.BASE; at < newEnd; ) {
            long header = memory.get(at);
            @Address int field = Header.fieldAddress(at, header, 0);
            at = Addresses.plus(field, Header.pointers(header));
            for (; field < at; field = Addresses.plus(field, 1)) {
                memory.setPointer(field, lowered(memory.getPointer(field), fall));
            }
        }
        return newEnd;
    }

    private static @Address int lowered(@Address int pointer, int fall) {
        return pointer == Addresses.NULL ? pointer : Addresses.plus(pointer, -fall);
    }
}
