package org.gcref.models.oracle.invariants;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.MutatorState;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.Node;
import org.gcref.spec.Header;
import org.gcref.spec.HeapView;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;

/** Who may point to what, where objects have owners. */
public final class OwnershipCheck {
    private OwnershipCheck() {}

    private static long ownerOf(RawHeap heap, long pointer) {
        return heap.holds(pointer, 1) ? heap.view().ownerOf(heap.addressIn(pointer)) : HeapView.GLOBAL;
    }

    static void checkSpark(RawHeap heap, long pointer) {
        if (ownerOf(heap, pointer) > HeapView.GLOBAL) {
            throw Invariant.SPARKS_ARE_GLOBAL.violated("the spark " + pointer + " is local to processor "
                    + ownerOf(heap, pointer) + heap.blameOwner(pointer));
        }
    }

    /** Checks a pointer that a processor holds, in a slot or in a local object, and says whether it is local. */
    static boolean checkHeld(RawHeap heap, long processor, long pointer, Supplier<String> holder) {
        long owner = ownerOf(heap, pointer);
        if (owner == HeapView.FREE) {
            throw Invariant.NOTHING_LOST.violated(holder.get() + " leads to " + pointer + ", in a free block"
                    + heap.blame("the word there", pointer));
        }
        if (owner != HeapView.GLOBAL && owner != processor) {
            throw Invariant.LOCAL_IS_PRIVATE.violated(holder.get() + " belongs to processor " + processor
                    + ", and leads to " + pointer + ", which is local to processor " + owner + heap.blameRoot(pointer));
        }
        return owner != HeapView.GLOBAL;
    }

    /** LOCAL-IS-PRIVATE, for a slot. An operation reaches an object only through one. */
    public static void checkSlot(RawHeap heap, MutatorState mutator, int slot) {
        if (slot != Mutator.NULL) {
            checkHeld(heap, heap.view().ownerOf(mutator.real()), mutator.real().peek(slot), () -> mutator.nameOf(slot));
        }
    }

    /** Checks a stopped heap whose regions can be scanned, and whose nodes have their addresses. */
    static void checkAll(RawHeap heap, List<Region> regions, Roots roots, List<Node> live) {
        for (Region region : regions) {
            heap.forEachPointer(region, (holder, header, field, pointer) -> {
                if (ownerOf(heap, pointer) != HeapView.GLOBAL
                        && !Header.isProxy(header)
                        && ownerOf(heap, holder) == HeapView.GLOBAL) {
                    throw Invariant.ONLY_PROXIES_POINT_IN.violated(Header.describe(header) + ", at " + holder
                            + ", is global and points to " + pointer + ", which is not"
                            + heap.blame(
                                    "the pointer", field < 0 ? holder : Header.fieldAddress(holder, header, field)));
                }
            });
        }
        Arrays.stream(heap.view().sparks()).forEach(pointer -> checkSpark(heap, pointer));
        for (MutatorState mutator : roots.mutators()) {
            for (int slot = 0; slot < mutator.slots(); slot++) {
                checkSlot(heap, mutator, slot);
            }
        }
        for (Node node : live) {
            long owner = ownerOf(heap, node.address());
            for (int field = 0; owner != HeapView.GLOBAL && field < node.pointers(); field++) {
                checkHeld(heap, owner, heap.field(node.address(), node.header(), field), () -> roots.describe(node));
            }
        }
    }

    public static void checkStickyEmptied(RawHeap heap, Roots roots, List<Node> live) {
        for (Node node : live) {
            if (node.kind() == Kind.MUTABLE && ownerOf(heap, node.address()) != HeapView.GLOBAL) {
                throw Invariant.STICKY_EMPTIED.violated(
                        roots.describe(node) + " is still local" + heap.blameOwner(node.address()));
            }
        }
    }
}
