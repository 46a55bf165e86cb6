package org.gcref.models.oracle.invariants;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.gcref.models.oracle.heap.HeapImage;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.Node;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.Region;
import org.gcref.spec.qual.Address;

/**
 * The youngest generation as a minor collection begins, and every pointer into it. The pointers are found by scanning
 * the older objects, dead ones included, so they owe nothing to the collector's remembered set.
 */
public final class NurseryCheck {
    private final RawHeap heap;
    private final List<Region> young = new ArrayList<>();
    private final Map<Integer, Node> objects = new HashMap<>();
    private final List<Node> entries = new ArrayList<>();
    private final List<OldPointer> oldPointers = new ArrayList<>();
    /** For each young indirection that has been followed, whether its chain ends in the nursery. */
    private final Map<Integer, Boolean> chains = new HashMap<>();

    private @Address int oldEnd = Addresses.BASE;

    /** A field of an old object that leads to a young one; field -1 is the value of an updated thunk. */
    public record OldPointer(@Address int holder, int field, Node target) {
        public long read(RawHeap heap) {
            long header = heap.word(holder);
            return field < 0 ? Header.target(header) : heap.field(holder, header, field);
        }

        long address(RawHeap heap) {
            return field < 0 ? holder : Header.fieldAddress(holder, heap.word(holder), field);
        }

        @Override
        public String toString() {
            return (field < 0 ? "the updated thunk" : "field " + field + " of the old object") + " at " + holder;
        }
    }

    private NurseryCheck(RawHeap heap) {
        this.heap = heap;
    }

    /**
     * Reads a heap that has passed its walk.
     *
     * @param allocated the objects allocated since the last collection, live or not
     */
    public static NurseryCheck read(RawHeap heap, HeapImage image, Roots roots, List<Node> allocated) {
        NurseryCheck nursery = new NurseryCheck(heap);
        allocated.forEach(node -> nursery.objects.put(node.address(), node));
        List<Region> old = new ArrayList<>();
        for (Region region : image.regions()) {
            if (region.use() == Region.Use.OBJECTS) {
                (region.generation() == 0 ? nursery.young : old).add(region);
            }
        }
        Arrays.stream(roots.pointers(), 0, roots.strong().size())
                .forEach(pointer -> nursery.enter(pointer, node -> {}));
        old.forEach(nursery::scan);
        return nursery;
    }

    private void scan(Region old) {
        oldEnd = old.end();
        heap.forEachPointer(
                old,
                (holder, header, field, pointer) -> enter(
                        Header.is(header, Kind.WEAK) ? Addresses.NULL : pointer,
                        node -> oldPointers.add(new OldPointer(holder, field, node))));
    }

    /** Notes a pointer if it leads into the nursery. It makes an entry unless young indirections lead it out again. */
    private void enter(long pointer, Consumer<Node> found) {
        if (!contains(pointer)) {
            return;
        }
        Node first = objects.get((int) pointer);
        if (first == null) {
            throw Invariant.REMEMBERED_SET_COMPLETE.violated(
                    "an old object points to " + pointer + ", where the nursery has no object");
        }
        found.accept(Node.resolve(first));
        if (staysYoung(heap.addressIn(pointer))) {
            entries.add(Node.resolve(first));
        }
    }

    private boolean staysYoung(@Address int pointer) {
        List<Integer> chain = new ArrayList<>();
        @Address int at = pointer;
        while (contains(at)
                && !chains.containsKey(at)
                && Header.isIndirection(heap.word(at))
                && chain.size() <= objects.size()) {
            chain.add(at);
            at = Header.target(heap.word(at));
        }
        boolean stays = chains.getOrDefault(at, contains(at));
        chain.forEach(link -> chains.put(link, stays));
        return stays;
    }

    public boolean contains(long address) {
        for (Region region : young) {
            if (address >= region.start() && address < region.end()) {
                return true;
            }
        }
        return false;
    }

    /** What the roots and then the old objects, in address order, lead to in the nursery. */
    public List<Node> entries() {
        return entries;
    }

    public List<OldPointer> oldPointers() {
        return oldPointers;
    }

    /** Where the survivors go. */
    public @Address int oldEnd() {
        return oldEnd;
    }

    /** After the collection: no old pointer may have been left behind. */
    public void checkRemembered(Roots roots) {
        for (OldPointer pointer : oldPointers) {
            if (contains(pointer.read(heap))) {
                throw Invariant.REMEMBERED_SET_COMPLETE.violated(pointer + " still points into the nursery, where "
                        + roots.describe(pointer.target())
                        + " was, as if the write barrier had missed it, or the scan of what the barrier recorded"
                        + heap.blame("the pointer", pointer.address(heap)));
            }
        }
    }
}
