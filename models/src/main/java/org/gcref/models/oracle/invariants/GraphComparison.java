package org.gcref.models.oracle.invariants;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.oracle.heap.HeapImage;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.ObjectPath;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.Node;
import org.gcref.reference.NodeSet;
import org.gcref.spec.Addresses;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.InvariantViolation;
import org.gcref.spec.Kind;
import org.gcref.spec.qual.Address;

/**
 * One walk of a stopped heap in step with the reference. It pairs their objects one to one and compares each pair
 * (NOTHING-LOST, CONTENTS-PRESERVED, SHARING-PRESERVED), and leaves each node with its object's address.
 */
public final class GraphComparison {

    private final RawHeap heap;
    private final HeapImage image;
    private final Roots roots;
    private final Predicate<Node> mayHaveMoved;
    private final Predicate<Node> mayBeCleared;
    private final boolean mayDuplicate;
    private final Map<Integer, Node> duplicates = new HashMap<>();
    private final Queue<Runnable> duplicatesToScan = new ArrayDeque<>();
    private final List<Node> live = new ArrayList<>();
    private final NodeSet paired = new NodeSet();
    private final BitSet taken = new BitSet();

    private final long[] distances = new long[Census.BUCKETS.size()];
    private long storedWords;
    private long fullWords;

    /** The pointer in hand, for messages: a field of {@link #parent}, or else what {@link #source} names. */
    private @Nullable Node parent;

    private Supplier<String> source = () -> "a root";
    private int index;

    private GraphComparison(
            RawHeap heap,
            Roots roots,
            Predicate<Node> mayHaveMoved,
            Predicate<Node> mayBeCleared,
            boolean mayDuplicate) {
        this.mayBeCleared = mayBeCleared;
        this.mayDuplicate = mayDuplicate;
        this.heap = heap;
        this.roots = roots;
        this.mayHaveMoved = mayHaveMoved;
        image = HeapImage.checked(heap);
    }

    /**
     * Walks the heap, and throws at the first difference.
     */
    public static GraphComparison walk(RawHeap heap, Roots roots, Guarantees guarantees) {
        return walk(heap, roots, guarantees, node -> false, node -> false);
    }

    /**
     * The same after a collection.
     *
     * @param mayHaveMoved whether it can have moved an object from the address that its node has
     * @param mayBeCleared whether it may have cleared a weak pointer, which the node then adopts
     */
    public static GraphComparison walk(
            RawHeap heap,
            Roots roots,
            Guarantees guarantees,
            Predicate<Node> mayHaveMoved,
            Predicate<Node> mayBeCleared) {
        GraphComparison walk = new GraphComparison(heap, roots, mayHaveMoved, mayBeCleared, guarantees.duplicates());
        long[] pointers = roots.pointers();
        walk.source = () -> roots.nameOf(walk.index);
        try {
            for (walk.index = 0; walk.index < pointers.length; walk.index++) {
                walk.pair(roots.nodes().get(walk.index), pointers[walk.index]);
            }
        } catch (InvariantViolation found) {
            throw roots.renamed(walk.index, found);
        }
        walk.pairFrom(0);
        heap.setDuplicates(walk.duplicates);
        if (guarantees.localHeaps()) {
            OwnershipCheck.checkAll(heap, walk.image.regions(), roots, walk.live);
        }
        return walk;
    }

    /** Extends the walk from a pointer that the roots need not reach. */
    public void include(Node node, long pointer, Supplier<String> name) {
        int first = live.size();
        parent = null;
        source = name;
        pair(node, pointer);
        pairFrom(first);
    }

    private void pairFrom(int first) {
        for (int next = first; next < live.size() || !duplicatesToScan.isEmpty(); ) {
            if (next < live.size()) {
                Node node = live.get(next++);
                pairFields(node, node.address());
            } else {
                duplicatesToScan.remove().run();
            }
        }
    }

    private void pairFields(Node node, @Address int address) {
        long header = heap.word(address);
        parent = node;
        if (node.kind() == Kind.WEAK) {
            pairWeak(node, address);
        }
        for (index = 0; index < node.pointers(); index++) {
            Node child = node.field(index);
            pair(child, heap.field(address, header, index));
            if (child != null && address == node.address()) {
                distances[Census.bucket(node.address(), child.address())]++;
            }
        }
    }

    private void pairWeak(Node weak, @Address int address) {
        long key = heap.word(Header.weakKeyAddress(address));
        if (key != Addresses.NULL && weak.weakKey() == null) {
            throw WeakReferenceCheck.notCleared(weak, roots);
        }
        if (key == Addresses.NULL && weak.weakKey() != null) {
            if (!mayBeCleared.test(weak)) {
                throw WeakReferenceCheck.clearedEarly(weak, roots);
            }
            weak.clear();
        }
        index = ObjectPath.KEY;
        pair(weak.weakKey(), key);
        index = ObjectPath.VALUE;
        pair(weak.weakValue(), heap.word(Header.weakValueAddress(address)));
    }

    private void pair(@Nullable Node node, long pointer) {
        if (node == null) {
            if (pointer != Addresses.NULL) {
                throw Invariant.CONTENTS_PRESERVED.violated(
                        pointerName() + " should be null, but holds " + pointer + blame(pointer));
            }
            return;
        }
        @Address int address = follow(node, pointer);
        boolean again = paired.contains(node);
        if (again && (address == node.address() || duplicates.get(address) == node)) {
            return;
        }
        if (again && !(mayDuplicate && node.kind() == Kind.IMMUTABLE)) {
            throw Invariant.SHARING_PRESERVED.violated(roots.describe(node) + " is at " + node.address() + ", but "
                    + pointerName() + ", which is the same object, leads to " + address + blame(pointer));
        }
        if (node.isPinned() && address != node.address()) {
            throw Invariant.PINNED_NEVER_MOVES.violated(roots.describe(node) + " has moved from " + node.address()
                    + " to " + address + heap.blame("its header", address));
        }
        compareContents(node, address);
        if (taken.get(address - image.origin()) || (!again && !mayHaveMoved.test(node) && !heap.isAt(node, address))) {
            throw Invariant.SHARING_PRESERVED.violated(pointerName() + " should lead to " + roots.describe(node)
                    + ", but leads to another that looks the same, at " + address + blame(pointer));
        }
        taken.set(address - image.origin());
        if (again) {
            duplicates.put(address, node);
            duplicatesToScan.add(() -> pairFields(node, address));
            return;
        }
        paired.add(node);
        node.moveTo(address);
        live.add(node);
        long header = heap.word(address);
        storedWords += Header.size(header);
        fullWords += Header.fullSize(header);
    }

    /** Follows a pointer past indirections, each of which must be one that the linear scan found. */
    private @Address int follow(Node node, long pointer) {
        long at = image.follow(pointer);
        long header = image.headerAt(at);
        if (!Header.isObject(header)) {
            throw lost(
                    node,
                    at == Addresses.NULL
                            ? "is null"
                            : header != 0
                                    ? "leads to a cycle of indirections at " + at
                                    : "leads to " + at + ", " + image.whatIsAt(at),
                    (at == pointer ? blame(pointer) : blameIndirection(pointer, at))
                            + heap.blame("the word there", at));
        }
        return heap.addressIn(at);
    }

    private InvariantViolation lost(Node node, String how, String lines) {
        return Invariant.NOTHING_LOST.violated(roots.describe(node) + " is lost: " + pointerName() + " " + how + lines);
    }

    private void compareContents(Node node, @Address int address) {
        String difference = heap.difference(node, address);
        if (difference != null) {
            throw Invariant.CONTENTS_PRESERVED.violated(roots.describe(node) + " at " + address + " " + difference);
        }
    }

    /** The line that last wrote the pointer in hand. */
    private String blame(long pointer) {
        Node from = parent;
        return from == null
                ? heap.blameRoot(pointer)
                : heap.blame("the pointer", (long) from.address() + ObjectPath.offsetOf(from, index));
    }

    /** The pointer leads to an indirection, so the bad word is the last of those. */
    private String blameIndirection(long pointer, long end) {
        long link = pointer;
        while (Header.target(heap.word(link)) != end) {
            link = Header.target(heap.word(link));
        }
        return "; it goes through the indirection at " + link + heap.blame("that", link);
    }

    private String pointerName() {
        Node from = parent;

        return from != null ? roots.pathTo(from) + ObjectPath.step(index) : source.get();
    }

    public HeapImage image() {
        return image;
    }

    /** The reachable objects. */
    public List<Node> live() {
        return live;
    }

    /** What the walk did not pair, as offsets from the image's origin. */
    public BitSet unpaired() {
        return image.startsOutside(taken);
    }

    public Census census() {
        List<Long> counts = new ArrayList<>(distances.length);
        for (long count : distances) {
            counts.add(count);
        }
        return new Census(live.size(), storedWords, counts);
    }

    /** The words that the reachable objects take with every tail stored. */
    long fullWords() {
        return fullWords;
    }
}
