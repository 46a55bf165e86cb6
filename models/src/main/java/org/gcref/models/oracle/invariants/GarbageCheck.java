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
import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.reference.Node;
import org.gcref.spec.Addresses;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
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

    /** What only look-alike words kept in the last full collection: each address, with its size. */
    private final Map<Integer, Integer> lookAlikes = new HashMap<>();

    public GarbageCheck(RawHeap heap, Guarantees guarantees) {
        this.heap = heap;
        conservative = guarantees.conservative();
        unmoved = guarantees.layouts().equals(Set.of(Layout.UNMOVED));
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
    public Optional<String> check(GraphComparison walk, boolean besideMutators) {
        BitSet extra = walk.unpaired();
        int origin = walk.image().origin();
        lookAlikes.clear();
        if (conservative && !extra.isEmpty()) {
            excuseLookAlikes(walk.live(), extra, origin);
        }
        if (extra.isEmpty()) {
            return Optional.empty();
        }
        String floating = kept(origin + extra.nextSetBit(0));
        if (!besideMutators) {
            throw Invariant.NOTHING_EXTRA.violated(floating);
        }
        // A data word that has since been overwritten can have kept anything, so then only a quiet cycle shows a leak.
        if (!conservative) {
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

    /** Removes from {@code extra} all that the data words of the live objects lead to. */
    private void excuseLookAlikes(List<Node> live, BitSet extra, int origin) {
        Deque<Integer> found = new ArrayDeque<>();
        LongConsumer reach = word -> {
            if (word >= origin && word <= Integer.MAX_VALUE && extra.get((int) word - origin)) {
                extra.clear((int) word - origin);
                found.push((int) word);
            }
        };
        for (Node node : live) {
            for (int word = 0; word < node.dataWords(); word++) {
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
            for (int word = 1; Header.isObject(header) && word < Header.size(header); word++) {
                reach.accept(heap.word(Addresses.plus(object, word)));
            }
        }
    }
}
