package org.gcref.models.oracle.invariants;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import org.gcref.models.oracle.heap.HeapImage;
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.MutatorState;
import org.gcref.models.oracle.state.Roots;
import org.gcref.reference.Node;
import org.gcref.spec.Addresses;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;
import org.gcref.spec.Layout;
import org.gcref.spec.qual.Address;

/** NOTHING-EXTRA: what a full collection may keep besides the reachable objects. */
public final class GarbageCheck {
    private final RawHeap heap;
    private final boolean conservative;
    private final boolean unmoved;

    /**
     * What was reachable after the last collection or has been allocated since: its words, and if nothing moves, where.
     */
    private final BitSet recent = new BitSet();

    private long recentWords;

    /** Whether there has been a raw root, and whether noise pointed into an object as the last collection began. */
    private boolean anyRaw;

    private boolean noisy;

    /** What only look-alike words kept in the last full collection: each address, with its size. */
    private final Map<Integer, Integer> lookAlikes = new HashMap<>();

    public GarbageCheck(RawHeap heap, Guarantees guarantees) {
        this.heap = heap;
        conservative = guarantees.conservative();
        unmoved = guarantees.layouts().equals(Set.of(Layout.UNMOVED));
    }

    public void noteRawRoot() {
        anyRaw = true;
    }

    /** A collection begins. */
    public void collecting(Roots roots, HeapImage image) {
        noisy = anyRaw
                && roots.mutators().stream()
                        .flatMap(mutator -> mutator.raw.noise().stream())
                        .anyMatch(word -> image.startAround(word) != Addresses.NULL);
    }

    /** Whether the latest collection may take a word that is no pointer for one, and so keep what is dead. */
    public boolean isConservative() {
        return conservative || noisy;
    }

    public void allocated(Node node) {
        recentWords += node.size();
        if (unmoved) {
            recent.set(node.address());
        }
    }

    /** Any collection has ended with these objects reachable. */
    public void collected(List<Node> live) {
        recentWords = 0;
        recent.clear();
        live.forEach(this::allocated);
    }

    public void addLookAlikes(ShareCheck share) {
        lookAlikes.forEach((address, size) -> share.add(heap.addressIn(address), size, false));
    }

    /**
     * Checks what a full collection has kept, and describes one piece of floating garbage if there is any.
     *
     * @param besideMutators whether the collection was a cycle that may leave some
     */
    public Optional<String> check(GraphComparison walk, Roots roots, boolean besideMutators) {
        BitSet extra = walk.unpaired();
        int origin = walk.image().origin();
        lookAlikes.clear();
        if ((conservative || anyRaw) && !extra.isEmpty()) {
            excuseLookAlikes(walk, roots, extra);
        }
        if (extra.isEmpty()) {
            return Optional.empty();
        }
        String floating = kept(origin + extra.nextSetBit(0));
        if (!besideMutators) {
            throw Invariant.NOTHING_EXTRA.violated(floating);
        }
        // A word that has since been overwritten can have kept anything, so then only a quiet cycle shows a leak.
        if (!conservative && !anyRaw) {
            checkRecent(extra, origin, walk.fullWords());
        }
        return Optional.of(floating);
    }

    private String kept(int address) {
        return Header.describe(heap.word(address)) + ", at " + address + ", is no live object and was kept"
                + heap.blame("its header", address);
    }

    private void checkRecent(BitSet extra, int origin, long liveWords) {
        long words = liveWords;
        for (int offset = extra.nextSetBit(0); offset >= 0; offset = extra.nextSetBit(offset + 1)) {
            if (unmoved && !recent.get(origin + offset)) {
                throw Invariant.NOTHING_EXTRA.violated(
                        kept(origin + offset) + ", though it died before the cycle began");
            }
            words += Header.extent(heap.word((long) origin + offset));
        }
        if (words > recentWords) {
            throw Invariant.NOTHING_EXTRA.violated(words + " words were kept, but only " + recentWords
                    + " were reachable before the cycle or have been allocated since");
        }
    }

    /** Removes from {@code extra} all that the raw roots lead to, and the data words if those are scanned. */
    private void excuseLookAlikes(GraphComparison walk, Roots roots, BitSet extra) {
        int origin = walk.image().origin();
        Deque<Integer> found = new ArrayDeque<>();
        LongConsumer reach = word -> {
            if (word >= origin && word <= Integer.MAX_VALUE && extra.get((int) word - origin)) {
                extra.clear((int) word - origin);
                found.push((int) word);
            }
        };
        for (MutatorState mutator : roots.mutators()) {
            mutator.raw.noise().forEach(word -> reach.accept(walk.image().startAround(word)));
            mutator.raw.objects().values().forEach(root -> reach.accept(root.address()));
        }
        for (Node node : walk.live()) {
            for (int word = 0; conservative && word < node.dataWords(); word++) {
                reach.accept(node.data(word));
            }
        }
        while (!found.isEmpty()) {
            @Address int object = heap.addressIn(found.pop());
            long header = heap.word(object);
            lookAlikes.put(object, Header.extent(header));
            if (Header.isIndirection(header)) {
                reach.accept(Header.target(header));
            }
            int first = conservative || Header.is(header, Kind.WEAK) ? 1 : 1 + Header.dataWords(header);
            for (int word = first; Header.isObject(header) && word < Header.size(header); word++) {
                reach.accept(heap.word(Addresses.plus(object, word)));
            }
        }
    }
}
