package org.gcref.models.oracle.heap;

import java.util.Collection;
import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.machine.AccessLog;
import org.gcref.reference.Node;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.HeapView;
import org.gcref.spec.Kind;
import org.gcref.spec.Region;
import org.gcref.spec.SparseView;
import org.gcref.spec.qual.Address;

/** Reads pointers from a heap that may be corrupt: nothing here runs off the heap or loops. */
public final class RawHeap {
    /** What {@link #resolve} gives for a pointer that leads nowhere. It equals no object's address. */
    static final @Address int INVALID = Addresses.plus(Addresses.NULL, -1);

    /** In a large object that has not been stored to, runs of zeros are looked for once in so many words. */
    private static final int LONG_RUN = 1024;

    private final HeapView view;
    private final int words;
    private final AccessLog log;
    private Map<Integer, Node> duplicates = Map.of();
    private Movers movers = address -> null;

    public RawHeap(HeapView view, int words, AccessLog log) {
        this.log = log;
        this.view = view;
        this.words = words;
    }

    public HeapView view() {
        return view;
    }

    public int words() {
        return words;
    }

    /** A word; 0 outside the heap. */
    public long word(long address) {
        return holds(address, 1) ? view.word(addressIn(address)) : 0;
    }

    /** A word as an address, or {@link #INVALID} if it is none in the heap. */
    public @Address int addressIn(long word) {
        // The cast follows a check of the range.
        return holds(word, 1) ? Addresses.of(word) : INVALID;
    }

    /** The words from a header to the next; 0 where a linear scan of the region has to stop. */
    public int extentAt(Region region, long at) {
        long header = region.use() == Region.Use.OBJECTS && at < region.end() ? word(at) : 0;
        boolean known = Header.isObject(header)
                || Header.isIndirection(header)
                || Header.isFiller(header)
                || Header.isForwarded(header);
        return known && Header.extent(header) <= region.end() - at ? Header.extent(header) : 0;
    }

    /** The first data word of an object, of a node's shape, that is not as the node has it; -1 if there is none. */
    public int wrongDatum(Node node, long object) {
        for (int word = 0; word < node.dataWords(); word++) {
            if (word(object + 1 + word) != node.data(word)) {
                return word;
            }
            if (word % LONG_RUN == LONG_RUN - 1 && node.isBlank()) {
                long shown = object + 1 + word;
                int most = node.dataWords() - 1 - word;
                word += view instanceof SparseView sparse && holds(shown, 1)
                        ? Math.min(most, sparse.zerosAfter(addressIn(shown)))
                        : log.zerosAfter(most, further -> word(shown + further));
            }
        }
        return -1;
    }

    public boolean hasShape(Node node, long object) {
        return Header.shape(word(object)) == node.header();
    }

    /** How the object at an address differs from a node in shape or data; null if it does not. */
    public @Nullable String difference(Node node, long object) {
        if (!hasShape(node, object)) {
            return "is " + Header.describe(word(object)) + blame("its header", object);
        }
        int word = wrongDatum(node, object);
        return word < 0
                ? null
                : "has " + word(object + 1 + word) + " in data word " + word + ", not " + node.data(word)
                        + blame("that word", object + 1 + word);
    }

    /** To follow a message: the line that last changed a word, if the run is traced. */
    public String blame(String what, long address) {
        return log.ofHeapWord(address)
                .map(change -> "; " + what + " was " + change)
                .orElse("");
    }

    /** The same for the words from which the view tells whose an object is. */
    public String blameOwner(long pointer) {
        return holds(pointer, 1) ? log.behind(() -> view.ownerOf(addressIn(pointer))) : "";
    }

    /** The same for a root slot that holds a pointer. */
    public String blameRoot(long pointer) {
        return log.ofRoot(pointer).map(change -> "; the root was " + change).orElse("");
    }

    /** Whether this many words from {@code start} all lie in the heap. */
    public boolean holds(long start, long count) {
        return start >= Addresses.BASE && start <= (long) Addresses.BASE + words - count;
    }

    /** The word in a pointer field, or the address that stands for an elided one. */
    public long field(@Address int object, long header, int field) {
        @Address int address = Header.fieldAddress(object, header, field);
        return Header.isElided(header, field) ? address : word(address);
    }

    /** Where a pointer leads past all indirections: an address, null or {@link #INVALID}. */
    public @Address int resolve(long pointer) {
        if (pointer == Addresses.NULL) {
            return Addresses.NULL;
        }
        long at = pointer;
        for (int steps = 0; steps <= words && holds(at, 1); steps++) {
            long header = word(at);
            if (!Header.isIndirection(header)) {
                return addressIn(at);
            }
            at = Header.target(header);
        }
        return INVALID;
    }

    /** Whether a node's object, or a duplicate of it, lies at an address. */
    public boolean isAt(Node node, @Address int address) {
        return node.address() == address || (!duplicates.isEmpty() && duplicates.get(address) == node);
    }

    /** The same, or it is being moved from there at this moment. */
    public boolean isOrWasAt(Node node, @Address int address) {
        return isAt(node, address)
                || (movers.lastAt(address) == node && (hasShape(node, address) || resolve(address) == node.address()));
    }

    /** Takes the copies that the latest walk found besides those at the nodes' own addresses. */
    public void setDuplicates(Map<Integer, Node> found) {
        duplicates = found;
    }

    public Map<Integer, Node> duplicatesByAddress() {
        return duplicates;
    }

    /** Takes a way to find the node that was last at an address, which it may be in the middle of leaving. */
    public void setMovers(Movers lookUp) {
        movers = lookUp;
    }

    public interface Movers {
        @Nullable
        Node lastAt(@Address int address);
    }

    public Collection<Node> duplicates() {
        return duplicates.values();
    }

    /** Hears of a pointer in the object at {@code holder}; field -1 is the value of an updated thunk. */
    public interface PointerVisitor {
        void visit(@Address int holder, long header, int field, long pointer);
    }

    /** Visits every pointer in a region that has passed its linear scan, dead or live, weak or not. */
    public void forEachPointer(Region region, PointerVisitor visitor) {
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
