package org.gcref.models.judge;

import java.util.Collection;
import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.HeapView;
import org.gcref.spec.Kind;
import org.gcref.spec.Region;
import org.gcref.spec.qual.Address;

/** Reads pointers from a heap that may be corrupt: nothing here runs off the heap or loops. */
final class RawHeap {
    /** What {@link #resolve} gives for a pointer that leads nowhere. It equals no object's address. */
    static final @Address int INVALID = Addresses.of(-1);

    private final HeapView view;
    private final int words;
    private Map<Integer, Node> duplicates = Map.of();
    private Movers movers = address -> null;

    RawHeap(HeapView view, int words) {
        this.view = view;
        this.words = words;
    }

    HeapView view() {
        return view;
    }

    int words() {
        return words;
    }

    long word(@Address int address) {
        return view.word(address);
    }

    /** Whether this many words from {@code start} all lie in the heap. */
    boolean holds(long start, long count) {
        return start >= Addresses.BASE && start <= (long) Addresses.BASE + words - count;
    }

    /** The word in a pointer field, or the address that stands for an elided one. */
    long field(@Address int object, long header, int field) {
        @Address int address = Header.fieldAddress(object, header, field);
        return Header.isElided(header, field) ? address : word(address);
    }

    /** Where a pointer leads past all indirections: an address, null or {@link #INVALID}. */
    @Address
    int resolve(long pointer) {
        if (pointer == Addresses.NULL) {
            return Addresses.NULL;
        }
        long at = pointer;
        for (int steps = 0; steps <= words && holds(at, 1); steps++) {
            long header = word(Addresses.of(at));
            if (!Header.isIndirection(header)) {
                return Addresses.of(at);
            }
            at = Header.target(header);
        }
        return INVALID;
    }

    /** Whether a node's object, or a duplicate of it, lies at an address. */
    boolean isAt(Node node, @Address int address) {
        return node.address() == address || (!duplicates.isEmpty() && duplicates.get(address) == node);
    }

    /** The same, or it is being moved from there at this moment. */
    boolean isOrWasAt(Node node, @Address int address) {
        return isAt(node, address)
                || (movers.lastAt(address) == node
                        && (Header.shape(word(address)) == node.header() || resolve(address) == node.address()));
    }

    /** Takes the copies that the latest walk found besides those at the nodes' own addresses. */
    void setDuplicates(Map<Integer, Node> found) {
        duplicates = found;
    }

    Map<Integer, Node> duplicatesByAddress() {
        return duplicates;
    }

    /** Takes a way to find the node that was last at an address, which it may be in the middle of leaving. */
    void setMovers(Movers lookUp) {
        movers = lookUp;
    }

    interface Movers {
        @Nullable
        Node lastAt(@Address int address);
    }

    Collection<Node> duplicates() {
        return duplicates.values();
    }

    /** Hears of a pointer in the object at {@code holder}; field -1 is the value of an updated thunk. */
    interface PointerVisitor {
        void visit(@Address int holder, long header, int field, long pointer);
    }

    /** Visits every pointer in a region that has passed its linear scan, dead or live, weak or not. */
    void forEachPointer(Region region, PointerVisitor visitor) {
        for (@Address int at = region.start(); region.use() == Region.Use.OBJECTS && at < region.end(); ) {
            long header = word(at);
            if (Header.isIndirection(header)) {
                visitor.visit(at, header, -1, Header.target(header));
            }
            for (int field = 0; Header.isObject(header) && field < Header.pointers(header); field++) {
                visitor.visit(at, header, field, field(at, header, field));
            }
            if (Header.is(header, Kind.WEAK)) {
                visitor.visit(at, header, 0, word(Header.weakKeyAddress(at)));
                visitor.visit(at, header, 1, word(Header.weakValueAddress(at)));
            }
            at = Addresses.plus(at, Header.extent(header));
        }
    }
}
