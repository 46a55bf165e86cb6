package org.gcref.reference;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Addresses;
import org.gcref.spec.Entry;
import org.gcref.spec.Header;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.HeapView;
import org.gcref.spec.Kind;
import org.gcref.spec.Layout;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.SparseView;
import org.gcref.spec.qual.Address;

/** A heap of {@link Node}s. Words exist only in its view, which spells them out on demand. */
final class ReferenceHeap implements Heap, SparseView {
    private final int words;
    private final HeapObserver observer;
    private final List<ReferenceMutator> mutators = new ArrayList<>();

    private final ReferenceTables tables = new ReferenceTables();
    private boolean anyWeak;
    private boolean anySoft;

    /** The objects in order of address, the words that they take, and the one that was last looked at. */
    private final List<Node> objects = new ArrayList<>();

    private int used;
    private int shown;

    ReferenceHeap(int words, HeapObserver observer) {
        this.words = words;
        this.observer = observer;
    }

    @Override
    public Mutator attach(int slots) {
        return attach(new Node[slots]);
    }

    Mutator attach(@Nullable Node[] slots) {
        ReferenceMutator mutator = new ReferenceMutator(this, slots);
        mutators.add(mutator);
        return mutator;
    }

    void detach(ReferenceMutator mutator) {
        mutators.remove(mutator);
    }

    /** Whether an object with these counts fits, after a collection if need be. */
    boolean makeRoom(long pointers, long dataWords) {
        long size = Header.fits(pointers, dataWords) ? 1 + pointers + dataWords : Integer.MAX_VALUE;
        if (used + size > words && Header.fits(pointers, dataWords)) {
            collect();
        }
        if (used + size > words && anySoft) {
            collect(reference -> false);
        }
        return used + size <= words;
    }

    Node add(Node node) {
        anyWeak |= node.kind() == Kind.WEAK;
        anySoft |= node.strength() == Strength.SOFT;
        node.moveTo(top());
        objects.add(node);
        used += node.size();
        return node;
    }

    void collect() {
        collect(WeakReachability.SOFT);
    }

    private void collect(Predicate<Node> holds) {
        observer.beforeCollection(Scope.FULL);
        List<@Nullable Node> roots = new ArrayList<>();
        mutators.forEach(mutator -> roots.addAll(mutator.roots()));
        roots.addAll(tables.roots());
        List<Node> survivors = Liveness.trace(roots, node -> true, false, false);
        if (anyWeak || !tables.withFinalisers().isEmpty()) {
            WeakReachability reachability = new WeakReachability(roots, tables.withFinalisers(), holds);
            reachability.kept().stream().filter(reachability::isDoomed).forEach(Node::clear);
            tables.queueTheDead(reachability);
            survivors = Stream.concat(survivors.stream(), reachability.kept().stream())
                    .distinct()
                    .toList();
        }
        objects.clear();
        used = 0;
        shown = 0;
        survivors.forEach(this::add);
        observer.afterCollection(Layout.BREADTH_FIRST);
    }

    ReferenceTables tables() {
        return tables;
    }

    @Override
    public long[] sparks() {
        return tables.sparks();
    }

    @Override
    public List<Entry> stablePointers() {
        return tables.stablePointers();
    }

    @Override
    public List<Entry> finalised() {
        return tables.finalised();
    }

    @Override
    public List<Entry> finalisers() {
        return tables.finalisers();
    }

    private @Address int top() {
        return Addresses.plus(Addresses.BASE, used);
    }

    static @Address int addressOf(@Nullable Node pointer) {
        return pointer == null ? Addresses.NULL : Node.resolve(pointer).address();
    }

    @Override
    public HeapView view() {
        return this;
    }

    @Override
    public long word(@Address int address) {
        Node node = covering(address);
        int index = address - node.address() - 1;
        if (index < 0) {
            return Node.resolve(node) == node ? node.header() : Header.indirection(addressOf(node), node.size());
        }
        if (node.kind() == Kind.WEAK) {
            return addressOf(index == 0 ? node.weakKey() : node.weakValue());
        }
        return index < node.dataWords() ? node.data(index) : addressOf(node.field(index - node.dataWords()));
    }

    @Override
    public int zerosAfter(@Address int address) {
        Node node = covering(address);
        return node.isBlank() ? Math.max(0, node.address() + node.dataWords() - address) : 0;
    }

    /** The object that has a word, by binary search unless it is the last one again. */
    private Node covering(@Address int address) {
        Objects.checkIndex(address - Addresses.BASE, used);
        int low = 0;
        int high = objects.size() - 1;
        while (true) {
            Node node = objects.get(shown);
            if (address < node.address()) {
                high = shown - 1;
            } else if (address - node.address() >= node.size()) {
                low = shown + 1;
            } else {
                return node;
            }
            shown = (low + high) >>> 1;
        }
    }

    @Override
    public List<Region> regions() {
        return List.of(
                new Region(Addresses.BASE, top(), Region.Use.OBJECTS),
                new Region(top(), Addresses.plus(Addresses.BASE, words), Region.Use.FREE));
    }

    @Override
    public List<? extends Mutator> mutators() {
        return mutators;
    }
}
